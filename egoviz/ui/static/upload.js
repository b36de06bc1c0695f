const PIECE = 4_000_000

// Bokeh would encode raw bytes in JavaScript, which is many times slower.
const base64 = (blob) => new Promise((resolve) => {
  const reader = new FileReader()
  reader.onloadend = () => resolve(reader.error ? null : reader.result.split(",")[1] ?? "")
  reader.readAsDataURL(blob)
})

export function render({model}) {
  const zone = document.createElement("label")
  zone.className = "zone"
  zone.innerHTML = '<input type="file"><b></b><span></span>'
  const [input, title, caption] = zone.children
  let file = null

  const show = () => {
    input.setAttribute("aria-label", model.label)
    title.textContent = model.label
    caption.textContent = model.chosen
  }
  const send = async (start) => {
    const {name, size} = file
    caption.textContent = `Sending ${name}: ${Math.round(100 * start / (size || 1))}%`
    const data = await base64(file.slice(start, start + PIECE))
    model.send_msg({name, size, start, data})
  }
  const begin = (chosen) => {
    if (!chosen || file) return
    file = chosen
    send(0)
  }
  model.on("msg:custom", ({next}) => {
    if (!file) return
    if (next !== null) return send(next)
    file = null
    input.value = ""  // so that the same file can be chosen again, once it is corrected
    show()
  })
  input.onchange = () => begin(input.files[0])
  zone.ondragover = (event) => event.preventDefault()
  zone.ondrop = (event) => {
    event.preventDefault()
    begin(event.dataTransfer.files[0])
  }
  model.on(["label", "chosen"], show)
  show()
  return zone
}
