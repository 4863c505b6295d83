"""A server in a thread of this process, so that a test can set its limits and watch it."""

from contextlib import contextmanager
from threading import Thread

import httpx

from kb.web.limits import Limits
from kb.web.server import Server
from solvers.budget import Meter


class Client(httpx.Client):
    def call(self, path, **body):
        """The reply of a request that must succeed."""
        response = self.post(f"/api/{path}", json=body)
        assert response.status_code == 200, response.text
        return response.json()

    def refusal(self, path, **body):
        response = self.post(f"/api/{path}", json=body)
        assert 400 <= response.status_code < 500, response.text
        return response.json()["error"]


@contextmanager
def client_of(file=None, **limits):
    server = Server(file and str(file), 0, Limits(**limits))
    thread = Thread(target=server.run, args=([server.socket],), daemon=True)
    thread.start()
    headers = {"Authorization": f"Bearer {server.token}"}
    try:
        # There is no TLS here, and loading the certificates is slow.
        options = {"trust_env": False, "verify": False, "timeout": 30}
        with Client(base_url=server.origin, headers=headers, **options) as client:
            client.token = server.token
            yield client
    finally:
        server.should_exit = True
        thread.join()
        Meter.thread = None
