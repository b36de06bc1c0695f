"""The audit that the browser tests rely on."""

import pytest

from tests.accessibility import serious_violations

pytestmark = pytest.mark.browser

PAGE = """<html lang="en"><title>A slow fade</title>
<div><template shadowrootmode="open"><div><template shadowrootmode="open">
<p style="color: {}; transition: color 1000s">Some words</p>
</template></div></template></div>"""


@pytest.mark.parametrize(
    ("start", "end", "rules"), [("silver", "black", []), ("black", "silver", ["color-contrast"])]
)
def test_a_fade_in_a_shadow_root_is_judged_by_its_last_colour(visit, start, end, rules):
    page = visit("about:blank")
    page.set_content(PAGE.format(start))
    fades = page.get_by_text("Some words").evaluate(
        "(p, end) => (p.offsetWidth, p.style.color = end, p.getAnimations().length)", end
    )
    assert fades == 1
    assert [rule for rule, _ in serious_violations(page)] == rules
