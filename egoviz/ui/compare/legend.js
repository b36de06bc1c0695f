function stripes({colour, dash}) {
  let end = 0
  const stops = dash.map((length, k) => `${k % 2 ? "transparent" : colour} ${end}px ${end += length}px`)
  return dash.length ? `repeating-linear-gradient(90deg, ${stops})` : colour
}

export function render({model}) {
  const box = Object.assign(document.createElement("div"), {role: "group", ariaLabel: "Curves shown"})
  const press = () => {
    for (const button of box.children) button.ariaPressed = `${!model.omitted.includes(button.value)}`
  }
  const toggle = ({currentTarget: {value}}) => {
    model.omitted = model.omitted.includes(value) ? model.omitted.filter((each) => each !== value) : [...model.omitted, value]
  }
  const fill = () => {
    box.replaceChildren(...model.entries.map((entry) => {
      const button = Object.assign(document.createElement("button"), {value: entry.method, onclick: toggle})
      const swatch = document.createElement("span")
      Object.assign(swatch.style, {background: stripes(entry), height: `${entry.width + 0.5}px`})
      button.append(swatch, entry.label)
      return button
    }))
    press()
  }
  model.on("entries", fill)
  model.on("omitted", press)
  fill()
  return box
}
