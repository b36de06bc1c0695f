export function render({model}) {
  const box = document.createElement("div")
  box.className = `lesson ${model.kind}`
  if (model.kind === "readout") box.setAttribute("role", "status")
  const update = () => { box.innerHTML = model.markup }
  model.on("markup", update)
  update()
  return box
}
