"""A person at the browser, whose clicks and typed values are counted."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.steps import saved


class Engineer:
    def __init__(self, page):
        self.page, self.clicks, self.typed = page, 0, []

    def _settle(self):
        self.page.wait_for_load_state()
        self.page.wait_for_url(lambda url: "/jobs/" not in url, timeout=120_000)
        if self.page.locator("#save-status").count():
            saved(self.page)

    def click(self, name, role="button", within=None):
        (within or self.page).get_by_role(role, name=name).first.click()
        self.clicks += 1
        self._settle()

    def _field(self, label, within):
        fields = (within or self.page).get_by_label(label).and_(self.page.locator("input, select"))
        return fields.locator("visible=true").first

    def choose(self, label, words, within=None):
        """A choice from a list, by its meaning, is one click."""
        select = self._field(label, within)
        option = select.locator("option", has_text=words).first
        select.select_option(option.get_attribute("value"))
        self.clicks += 1
        self._settle()

    def type(self, label, text, within=None):
        """A field that Enter has not led to costs a click."""
        field = self._field(label, within)
        expect(field).to_be_visible()
        if not field.evaluate("field => field === document.activeElement"):
            self.clicks += 1
        field.fill(text)
        self.typed.append(text)
        self._settle()
        if self.page.locator("#editor").count():
            field.press("Enter")

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("[type=file]").set_input_files(file)
        self.clicks += 1
        self.click("Upload")

    def download(self, link="Download the file"):
        with self.page.expect_download() as download:
            self.click(link, "link")
        return Path(download.value.path()).read_bytes()
