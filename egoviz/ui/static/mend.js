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
