export function render({model}) {
  const box = document.createElement("div")
  const heading = document.createElement("h2")
  const text = document.createElement("p")
  box.className = model.kind
  box.append(heading, text)
  if (model.kind === "status" || model.kind === "notice") {
    text.className = `egoviz-${model.kind}`
    text.setAttribute("role", model.kind === "status" ? "status" : "alert")
    text.setAttribute("aria-live", "polite")
  }
  const update = () => {
    heading.textContent = model.heading
    heading.hidden = !model.heading
    text.textContent = model.text
  }
  model.on(["heading", "text"], update)
  update()
  return box
}
