"""A web server on loopback that gives scripted replies."""

import contextlib
import threading
from base64 import b64encode
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

SILENCE = object()


class Truncated(bytes):
    pass


class Busy(str):
    """Status 429, with this text as its Retry-After."""


class Moved(str):
    """Status 302, to this address."""


class WithStatus(NamedTuple):
    status: int
    body: bytes


@contextlib.contextmanager
def serving(replies, login=None, tls=None):
    """`replies[path]` lists bodies or statuses, one a request. Yields the address and a log.

    It asks for the `login`, which is `user:password`, and speaks HTTPS with the SSL context `tls`.
    """
    requests, closing = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            script = replies.get(self.path, [404])
            reply = script[min(requests.count(self.path), len(script)) - 1]
            if login and self.headers["Authorization"] != f"Basic {b64encode(login).decode()}":
                self.send_error(401)
            elif reply is SILENCE:
                closing.wait()
            elif isinstance(reply, Busy):
                self.send_response(429)
                self.send_header("Retry-After", reply)
                self.end_headers()
            elif isinstance(reply, Moved):
                self.send_response(302)
                self.send_header("Location", reply)
                self.end_headers()
            elif isinstance(reply, int):
                self.send_error(reply)
            else:
                status, reply = reply if isinstance(reply, WithStatus) else (200, reply)
                self.send_response(status)
                self.send_header("Content-Length", len(reply) + 9 * isinstance(reply, Truncated))
                self.end_headers()
                self.wfile.write(reply)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}", requests
        finally:
            closing.set()
            server.shutdown()
