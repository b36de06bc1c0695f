"""What axe-core finds in a page at rest."""

from axe_playwright_python.sync_playwright import Axe

# Halfway through a fade, a button has a contrast that no reader is left with. Bokeh puts every
# control in a shadow root, which the document's styles and getAnimations() do not reach.
_END_FADES = """() => {
    const still = new CSSStyleSheet()
    still.replaceSync("*, ::before, ::after { transition: none !important }")
    const visit = (root) => {
        root.adoptedStyleSheets = [...root.adoptedStyleSheets, still]
        for (const each of root.querySelectorAll("*")) if (each.shadowRoot) visit(each.shadowRoot)
    }
    visit(document)
}"""


def serious_violations(page):
    """The rule and the element of each serious or critical violation."""
    page.evaluate(_END_FADES)
    found = Axe().run(page).response["violations"]
    serious = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], node["html"]) for each in serious for node in each["nodes"]]
