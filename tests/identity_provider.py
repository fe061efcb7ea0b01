"""oidc-provider-mock on the loopback, with a way to see its requests and to spoil its answers."""

import re
import threading

import flask
import oidc_provider_mock
import requests
from werkzeug.serving import make_server


class IdentityProvider:
    def __init__(self):
        #: By path: a function from the JSON answer to the one that is sent instead.
        self.spoil = {}
        #: By path: the fields of the last request.
        self.received = {}
        app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
        app.after_request(self._intercept)
        self._server = make_server("127.0.0.1", 0, app, threaded=True)
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.01])
        self._thread.start()
        self.address = f"http://127.0.0.1:{self._server.server_port}"

    def _intercept(self, response):
        self.received[flask.request.path] = flask.request.values.to_dict()
        if response.mimetype == "text/html":
            # Its pages would load a style sheet from the internet.
            response.set_data(re.sub(rb"<link[^>]*>", b"", response.get_data()))
        spoil = self.spoil.get(flask.request.path)
        return flask.make_response(spoil(response.json)) if spoil else response

    def register(self, settings, site):
        body = {"redirect_uris": [f"{site}/sso/callback/"]}
        client = requests.post(f"{self.address}/oauth2/clients", json=body).json()
        settings.GE06_OIDC_ISSUER = self.address
        settings.GE06_OIDC_CLIENT_ID = client["client_id"]
        settings.GE06_OIDC_CLIENT_SECRET = client["client_secret"]

    def know(self, subject, email, **claims):
        claims = {"email": email, "email_verified": True} | claims
        requests.put(f"{self.address}/users/{subject}", json=claims).raise_for_status()

    def stop(self):
        self._server.shutdown()
        self._thread.join()
