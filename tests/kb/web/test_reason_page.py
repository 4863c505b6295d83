"""The page's frame, and the editor's side of the Reason view, in a real browser."""

import gzip
import io

import pytest

from cnf.errors import FileError
from cnf.formats.reading import read_utf8
from kb import KnowledgeBase
from tests.kb.web.serving import serving

MARKUP = "<img src=x onerror=alert(1)>"


def editor(page):
    return page.get_by_role("textbox", name="Knowledge base")


def problems(page):
    return page.get_by_role("list", name="Problems").get_by_role("button")


def choose(page, menu, item):
    page.get_by_role("region", name="Editor").get_by_role("button", name=menu).click()
    page.get_by_role("menuitem", name=item).first.click()


def downloaded(page, item):
    with page.expect_download() as event:
        choose(page, "Download", item)
    return event.value.path().read_text(encoding="utf-8")


def upload(page, name, data):
    file = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.get_by_label("File to open").set_input_files(file)


def test_problems_are_marked_at_their_lines_and_stay_text(page, server, expect):
    page.goto(server.url)
    expect(page.locator(".problems-status")).to_contain_text("Consistent")
    editor(page).fill("P\nP & & Q\nR\nR | | S")
    expect(page.locator("#view-reason .editor-row.error .editor-number")).to_have_text(["2", "4"])
    problems(page).first.click()
    expect(editor(page)).to_be_focused()
    assert editor(page).evaluate("area => area.selectionStart") == len("P\nP & ")
    page.keyboard.press("Tab")
    expect(problems(page).first).to_be_focused()

    editor(page).fill(f'"{MARKUP}"\nOther | More\n~"{MARKUP}"')
    expect(page.locator("#view-reason .editor-row.error .editor-number")).to_have_text(["1", "3"])
    expect(problems(page).first).to_contain_text(MARKUP)
    assert page.locator("main img").count() == 0


def test_edits_survive_a_reload_another_tab_and_another_file(serve, page, expect, tmp_path):
    (tmp_path / "mine.kb").write_text("A => B\n")
    url = serve(tmp_path / "mine.kb").url
    page.goto(url)
    expect(editor(page)).to_have_value("A => B\n")
    editor(page).fill("First")
    other = page.context.new_page()
    other.goto(url)
    expect(editor(other)).to_have_value("A => B\n")
    editor(other).fill("Second")
    other.reload()
    expect(editor(other)).to_have_value("Second")
    page.reload()
    expect(editor(page)).to_have_value("First")

    choose(other, "Open", "knights")
    expect(other.get_by_role("heading", name="knights")).to_be_visible()
    expect(other.locator(".answer-verdict")).to_contain_text("Entailed ~A & B & ~C")
    problems(other).filter(has_text="the same value in every model").click()
    expect(problems(other).filter(has_text="is dead").first).to_contain_text("note")
    choose(other, "Open", "queens")
    expect(other.get_by_role("tab", name="Grid")).to_have_attribute("aria-selected", "true")
    other.get_by_role("button", name="Open", exact=True).click()
    other.get_by_role("group", name="Earlier edits").get_by_role("menuitem").first.click()
    expect(editor(other)).to_have_value("Second")


def test_a_file_is_opened_and_converted(page, server, expect):
    page.goto(server.url)
    upload(page, "rules.kb", "Café => Tea\r\n".encode("utf-16"))
    expect(editor(page)).to_have_value("Café => Tea\n")
    converted = KnowledgeBase.load(io.StringIO(downloaded(page, "DIMACS")))
    assert converted.ask("Café => Tea")
    assert not converted.ask("Tea")
    upload(page, "picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    expect(page.get_by_text("Cannot open picture.png")).to_be_visible()
    expect(editor(page)).to_have_value("Café => Tea\n")


def test_files_are_decoded_as_the_command_line_does(page, server):
    text = "Größe => Café\nRain => Wet\n"
    wide = ["utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    files = [text.encode(each) for each in ["utf-8", "utf-8-sig", "cp1252", *wide]]
    files += [text.replace("\n", "\r").encode("mac_roman"), gzip.compress(text.encode())]
    files += ['<?xml version="1.0" encoding="KOI8-R"?><a>да</a>'.encode("koi8-r")]
    files += [b"", b"P\x1a", b"P\x81", b"P\x01Q", "“P” € Q".encode("cp1252")]

    def expected(data):
        try:
            return read_utf8(io.BytesIO(data)).decode()
        except FileError:
            return None

    page.goto(server.url)
    script = """async (files) => {
      const { readText } = await import("/static/js/reason/decode.js");
      const read = (bytes) => readText(new Blob([new Uint8Array(bytes)]), 1000).catch(() => null);
      return Promise.all(files.map(read));
    }"""
    assert page.evaluate(script, list(map(list, files))) == list(map(expected, files))


def test_an_edit_of_one_page_keeps_the_rest_of_a_long_text(page, server, expect):
    lines = [f"# line {number}" for number in range(1, 5001)]
    page.goto(server.url)
    upload(page, "long.kb", "\n".join(lines).encode())
    page.get_by_label("Find in all lines").fill("line 3210")
    page.keyboard.press("Enter")
    expect(page.locator(".editor-row.highlighted")).to_have_text("3210")
    editor(page).focus()
    page.keyboard.type("P\n")
    page.get_by_role("button", name="Earlier lines").click()
    lines.insert(3209, "P")
    assert downloaded(page, "The text as it is") == "\n".join(lines)


def test_a_text_that_cannot_be_stored_is_reported(page, server, expect):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); };")
    page.goto(server.url)
    expect(page.locator("#banners")).to_contain_text("Download it before you reload")


def test_the_theme_follows_the_system_until_it_is_switched(page, server, expect):
    page.emulate_media(color_scheme="dark")
    page.goto(server.url)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.get_by_role("button", name="Dark theme").click()
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "light")


@pytest.fixture
def unwatched_page(browser):
    """A page whose requests may fail."""
    with browser.new_context() as context:
        yield context.new_page()


def test_a_wrong_token_and_a_stopped_server_are_explained(unwatched_page, expect):
    page = unwatched_page
    with serving() as server:
        page.goto(server.url)
        expect(page.locator(".problems-status")).to_contain_text("Consistent")
        page.evaluate("history.replaceState(null, '', '/static/index.html?token=wrong')")
        page.reload()
        expect(page.locator("#banners")).to_contain_text("wrong or missing token")
        page.goto(server.url)
        expect(page.locator(".problems-status")).to_contain_text("Consistent")
    editor(page).fill("Kept")
    expect(page.locator("#banners")).to_contain_text("The server does not answer")
    assert downloaded(page, "The text as it is") == "Kept"
