from playwright.sync_api import expect


def test_a_new_token_can_be_tried_on_the_apis_page(page, draft):
    page.locator(".account summary").click()
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("Name").fill("Register")
    page.get_by_role("button", name="Make a token").click()
    token = page.get_by_label("Copy your new token").input_value()
    page.get_by_role("link", name="Try the API").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(token)
    page.locator(".modal-ux .authorize").click()
    page.locator(".modal-ux .btn-done").click()
    route = page.locator("#operations-drafts-list_drafts")
    route.locator(".opblock-summary-control").click()
    route.get_by_role("button", name="Try it out").click()
    route.get_by_placeholder("symbol").fill("SUI")
    route.get_by_role("button", name="Execute").click()
    expect(route.locator(".live-responses-table")).to_contain_text("EXAMPLE-G12")
