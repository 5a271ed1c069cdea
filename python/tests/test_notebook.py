import base64
from html.parser import HTMLParser
from xml.etree import ElementTree

import desc_lang


class Page(HTMLParser):
    def __init__(self, thing):
        super().__init__()
        self.tags, self.text, self.picture = set(), "", None
        self.feed(thing._repr_html_())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        if tag == "img":
            svg = base64.b64decode(dict(attrs)["src"].split(",")[1])
            self.picture = "".join(ElementTree.fromstring(svg).itertext())

    def handle_data(self, data):
        self.text += data


def test_a_model_and_a_leak_show_a_picture_and_a_table(office):
    model, leak = Page(office), Page(office.check(1)[0])
    assert "table" in model.tags and "stairs(hidden)" in model.text
    assert "table" in leak.tags and "not infinite-step opaque" in leak.text
    assert "⚑" in leak.picture and "⚑" not in model.picture and "cellar" in model.picture


def test_names_stay_text():
    state, event = "<script>`x`</script>", "<i>&amp;$y$"
    builder = desc_lang.Builder().automaton(
        transitions=[(0, event, state)], initial=0, secret=state
    )
    model = builder.statements("check cso").build()
    for page in [Page(model), Page(model.check()[0])]:
        assert not page.tags & {"script", "i"}
        assert event in page.text and event in page.picture


def test_without_graphviz_the_table_remains(office, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    page = Page(office)
    assert page.picture is None and "Graphviz" in page.text and "table" in page.tags
