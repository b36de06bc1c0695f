// In Panel 1.9, a Material widget writes each value that it draws back to the server a moment
// later. If the server has changed it again by then, the old value wins: a button stays disabled,
// say. Writing back while drawing leaves no such moment. Later Panels have no code that matches.
{
  const component = Bokeh.Models["panel.models.esm.ReactComponent"]?.prototype
  const code = component?._render_code
  const deferred = /React\.useEffect(?=\(\(\) => \{\s+(const cb = \(\) => \{\s+)?if \(!?target\.model\.events)/g
  if (code) {
    component._render_code = function () {
      return code.call(this).replace(deferred, "React.useLayoutEffect")
    }
  }
}

// The page takes clicks for a second or two before it tells the server that it is ready, and Panel
// drops the changes that it makes until then. So earlier messages wait, and follow that one.
{
  const {prototype} = Bokeh.require("client/session").ClientSession
  const send = prototype._document_changed, early = []
  prototype._document_changed = function (event) {
    if (!this.document.is_idle) return early.push(event)
    prototype._document_changed = send
    for (const each of [event, ...early]) send.call(this, each)
  }
}
