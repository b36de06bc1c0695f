export function render({model}) {
  const box = document.createElement("div")
  box.className = "lesson asking"
  box.innerHTML = `
    <div role="group" aria-labelledby="question">
      <p id="question"></p>
      <div class="choices"></div>
    </div>
    <p class="feedback" role="status"></p>`
  box.querySelector("#question").textContent = model.question

  const buttons = model.choices.map((choice, place) => {
    const button = document.createElement("button")
    button.textContent = choice
    button.onclick = () => { if (model.chosen < 0) model.chosen = place }
    return button
  })
  box.querySelector(".choices").append(...buttons)

  const update = () => {
    buttons.forEach((button, place) => {
      // Not `disabled`, which would drop the keyboard's focus.
      button.setAttribute("aria-disabled", model.chosen >= 0)
      button.setAttribute("aria-pressed", place === model.chosen)
      button.tabIndex = model.chosen < 0 || place === model.chosen ? 0 : -1
      const wrong = model.right >= 0 && place === model.chosen
      button.className = place === model.right ? "right" : wrong ? "wrong" : ""
    })
    box.querySelector(".feedback").textContent = model.feedback
  }
  model.on(["chosen", "right", "feedback"], update)
  update()
  return box
}
