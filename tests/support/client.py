"""Requests to a running page, as its own scripts make them."""

import http.client
import json
import secrets
from urllib.parse import urlencode, urlsplit


class Client:
    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        self.cookie = {"Cookie": f"mdrdisk-{self.port}={self.token}"}

    def send(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=20)
        connection.request(method, path, body, self.cookie if headers is None else headers)
        response = connection.getresponse()
        response.data = response.read()
        connection.close()
        return response

    def get(self, name, **values):
        return json.loads(self.send("GET", f"/api/{name}?{urlencode(values)}").data)

    def start(self, name, values, files=None):
        """Gives the first answer, which for a long job is only its progress."""
        parts = [f'name="{key}"\r\n\r\n{value}'.encode() for key, value in values.items()]
        parts += (
            f'name="files"; filename="{n}"\r\n\r\n'.encode() + d for n, d in (files or {}).items()
        )
        body = b"".join(
            b"--edge\r\nContent-Disposition: form-data; " + part + b"\r\n" for part in parts
        )
        kind = {"Content-Type": "multipart/form-data; boundary=edge"}
        return json.loads(
            self.send("POST", f"/api/{name}", body + b"--edge--\r\n", self.cookie | kind).data
        )

    def post(self, name, values, files=None):
        """Uploads any files first, and follows a job to its end."""
        values = dict.fromkeys(("ticket", "upload"), secrets.token_hex(8)) | values
        if files:
            assert self.start("upload", values, files) == {}
        answer = self.start(name, values)
        while answer.keys() == {"done", "total"}:
            answer = self.get("job", ticket=values["ticket"])
        return answer.get("result", answer)

    def current(self):
        return {"disk": "a.img", "seen": self.get("disk", disk="a.img")["disk"]["seen"]}

    def songs(self):
        """How a request names each of the songs."""
        found = self.get("disk", disk="a.img")["disk"]["songs"]
        return [self.current() | dict.fromkeys(("song", "songs"), song["id"]) for song in found]
