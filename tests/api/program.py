import json

from django.test import Client

from notices.operations.tokens import add_token


class Program:
    """Calls the API with a new token of a member."""

    def __init__(self, member, role=None):
        self.token = add_token(member, "Test", role or member.role)
        self.base = f"/api/v1/{member.symbol}/"
        headers = {"Authorization": f"Bearer {self.token}"}
        self.client = Client(headers=headers, enforce_csrf_checks=True)

    def __call__(self, method, path, body=None, key=None):
        data = body if isinstance(body, bytes) else "" if body is None else json.dumps(body)
        headers = {} if key is None else {"Idempotency-Key": key}
        url = path if path.startswith("/") else self.base + path
        return self.client.generic(method, url, data, "application/json", headers=headers)

    def upload(self, path, file, key=None, **fields):
        headers = {"Idempotency-Key": key} if key else {}
        return self.client.post(self.base + path, {"file": file, **fields}, headers=headers)


def refusal(response):
    assert response.json()["message"]
    return response.status_code, response.json()["code"]


def named(*drafts):
    return {"drafts": [{"id": draft.pk, "version": draft.version} for draft in drafts]}
