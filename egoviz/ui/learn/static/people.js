const WORDS = {1: "tie", 0: "no-tie", null: "unknown"}

// People stand in a circle within a square of side 100, so no line passes through anyone.
function place(person, count) {
  const angle = 2 * Math.PI * (person / count - 1 / 3)
  return [50 + 42 * Math.cos(angle), 50 + 42 * Math.sin(angle)]
}

function drawing(known) {
  const count = known.length, lines = [], marks = []
  known.forEach((row, i) => row.slice(0, i).forEach((value, j) => {
    const [[x1, y1], [x2, y2]] = [place(i, count), place(j, count)]
    lines.push(`<line class="${WORDS[value]}" x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"/>`)
    if (value !== null) return
    // Lines between opposite people all meet in the middle, so their marks step aside.
    const along = 2 * (i - j) !== count ? 0.5 : j % 2 ? 0.39 : 0.61
    marks.push(`<g transform="translate(${x1 + along * (x2 - x1)} ${y1 + along * (y2 - y1)})">
      <circle r="3"/><text>?</text></g>`)
  }))
  return lines.join("") + marks.join("")
}

function matrix(known, asked) {
  const header = (i, scope) =>
    `<th scope="${scope}"><span class="${asked.includes(i + 1) ? "ego" : ""}">${i + 1}</span></th>`
  const cell = (value, i, j) =>
    i === j ? "<td>·</td>" : `<td class="${WORDS[value]}">${value ?? "?"}</td>`
  const rows = known.map((row, i) =>
    `<tr>${header(i, "row")}${row.map((value, j) => cell(value, i, j)).join("")}</tr>`)
  return `<tr><td></td>${known.map((_, j) => header(j, "col")).join("")}</tr>${rows.join("")}`
}

export function render({model}) {
  const box = document.createElement("div")
  box.className = "lesson pair"
  box.innerHTML = `
    <div>
      <p class="caption"><b>The network: click to ask someone</b></p>
      <div class="square"><svg viewBox="0 0 100 100" aria-hidden="true"></svg></div>
    </div>
    <div>
      <p class="caption" id="title"><b>The matrix: 1 for a tie, 0 for none</b></p>
      <table class="square" aria-labelledby="title"></table>
    </div>`

  const buttons = model.known.map((_, i) => {
    const button = document.createElement("button"), person = i + 1
    const [x, y] = place(i, model.known.length)
    button.textContent = person
    button.setAttribute("aria-label", `Ask person ${person}`)
    Object.assign(button.style, {left: `${x}%`, top: `${y}%`})
    button.onclick = () => {
      const others = model.asked.filter((each) => each !== person)
      model.asked = model.asked.includes(person) ? others : [...others, person]
    }
    return button
  })
  box.querySelector("div.square").append(...buttons)

  const update = () => {
    buttons.forEach((button, i) => {
      button.disabled = model.disabled
      button.setAttribute("aria-pressed", model.asked.includes(i + 1))
    })
    box.querySelector("svg").innerHTML = drawing(model.known)
    box.querySelector("table").innerHTML = matrix(model.known, model.asked)
  }
  model.on(["asked", "known", "disabled"], update)
  update()
  return box
}
