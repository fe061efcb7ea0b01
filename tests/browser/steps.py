"""What a person does in the editor."""

from pathlib import Path

from playwright.sync_api import expect


def field(page, path):
    return page.locator(f'[id="{path}"]')


def unfolded(page, path):
    control = field(page, path)
    control.evaluate("""control => {
        const more = control.closest(".panel").querySelector(".more");
        if (more && !more.open) more.querySelector("summary").click();
    }""")
    return control


def saved(page):
    expect(page.locator("#save-status")).to_have_attribute("data-state", "saved")


def enter(page, path, text):
    control = unfolded(page, path)
    match control.evaluate("element => element.tagName"):
        case "SELECT" if path == "t_system_type":
            saved(page)
            for code in text.split():
                page.locator(f'[name="{path}"]:has([value="{code}"])').select_option(code)
        case "SELECT" if path == "COORD.t_adm":
            for code in text.split():
                page.locator(f'[name="{path}"]').last.select_option(code)
                saved(page)
        case "SELECT":
            control.select_option(text)
        case "DIV":
            for code in text.split():
                control.locator(f'[value="{code}"]').check()
        case _:
            control.fill(text)


def paste(control, text):
    control.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            const options = {clipboardData, bubbles: true, cancelable: true};
            input.dispatchEvent(new ClipboardEvent("paste", options));
        }""",
        text,
    )


def download_submission(page):
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the file").click()
    return Path(download.value.path()).read_bytes()
