"""Who may use the dashboards. One gate stands before every address of the site."""

import hmac
import ipaddress
import re
import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from typing import Any

from tornado.httputil import HTTPServerRequest, split_host_and_port
from tornado.routing import Matcher
from tornado.web import RequestHandler

from seismolab.core.errors import InputError

VISITOR_COOKIE = "seismolab-visitor"
_SHORTEST_TOKEN = 8
_KERNEL = re.compile(r"(?:api/kernels|voila/api/shutdown)/([^/]*)")
_PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>seismolab</title><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width">
<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 36em; margin: 3em auto">
<h1>seismolab</h1>{}</body></html>"""
_FORM = """<p role="alert">{}</p><form method="post"><label>Token
<input name="token" type="password" autofocus required></label> <button>Enter</button></form>"""
_FOREIGN = """<p>This server answers only at its own computer's address. To reach it by another
name or through a proxy, start it with <code>--token</code>.</p>"""
_FULL = """<meta http-equiv="refresh" content="15"><p role="alert">The server is full: it has as
many open pages as it can hold.</p><p>Close any other seismolab tabs of yours. This page tries again
every 15 seconds, and opens when there is room.</p>"""
FULL_PAGE = _PAGE.format(_FULL)


def is_loopback(host: str) -> bool:
    """Names other than localhost do not count, since others decide where they lead."""
    with suppress(ValueError):
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    return host.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    host: str = "127.0.0.1"
    prefix: str = "/"
    token: str | None = None
    any_name: bool = False
    """Whether to answer under names other than loopback's, which any web site could point here."""

    @classmethod
    def choose(cls, host: str, prefix: str, token: str | None, *, no_token: bool) -> "Access":
        """`token` is None if none was asked for, and empty for a new one."""
        parts = [part for part in prefix.split("/") if part]
        if not all(re.fullmatch(r"[\w@~-][\w@~.-]*", part, re.ASCII) for part in parts):
            raise InputError(f"--prefix: give a path such as /class/seismolab, not {prefix!r}.")
        if no_token or (token is None and is_loopback(host)):
            token = None
        elif len(token := token or secrets.token_hex(12)) < _SHORTEST_TOKEN:
            raise InputError(f"--token: give at least {_SHORTEST_TOKEN} characters.")
        return cls(host, "/".join(["", *parts, ""]), token, no_token or token is not None)

    @property
    def cookie(self) -> tuple[str, str]:
        """Named after the token, since servers on one computer share their cookies."""
        name, value = (
            hmac.new((self.token or "").encode(), use, "sha256").hexdigest()
            for use in (b"name", b"value")
        )
        return f"seismolab-{name[:6]}", value


def _same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), wanted.encode(errors="replace"))


def _cookie(request: HTTPServerRequest, name: str) -> str:
    return request.cookies[name].value if name in request.cookies else ""


def set_cookie(handler: RequestHandler, name: str, value: str, path: str) -> None:
    secure = handler.request.headers.get("X-Forwarded-Proto", "").startswith("https")
    flags: dict[str, Any] = {"httponly": True, "samesite": "Lax", "secure": secure}
    handler.set_cookie(name, value, path=path, expires_days=30, **flags)


class Gate(Matcher):
    """Matches the requests that must go to `Refusal`. `owners` has each kernel's visitor."""

    def __init__(self, access: Access, owners: Mapping[str, str]) -> None:
        self._access = access
        self._owners = owners

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        prefix = self._access.prefix
        # Some proxies take the prefix off, and others leave it on.
        inside = request.path
        if f"{inside}/".startswith(prefix):
            inside = inside[len(prefix) :]
        inside = inside.lstrip("/\\")
        request.path = prefix + inside
        reason = self._reason(request, inside)
        return {"target_kwargs": {"access": self._access, "reason": reason}} if reason else None

    def _reason(self, request: HTTPServerRequest, inside: str) -> str | None:
        names = request.host, request.headers.get("X-Forwarded-Host", request.host)
        local = all(is_loopback(split_host_and_port(name)[0]) for name in names)
        if not (local or self._access.any_name):
            return "foreign"
        name, value = self._access.cookie
        admitted = _same(_cookie(request, name), value) and "token" not in request.query_arguments
        if self._access.token and not admitted:
            return "token"
        if kernel := _KERNEL.match(inside):
            owner = self._owners.get(kernel[1])
            if not (owner and _same(_cookie(request, VISITOR_COOKIE), owner)):
                return "missing"
        return None


class Refusal(RequestHandler):
    """Asks for the token, or says why there is no page."""

    def initialize(self, access: Access, reason: str) -> None:
        self._access = access
        self._reason = reason

    def _say(self, status: int, body: str) -> None:
        self.set_status(status)
        self.finish(_PAGE.format(body))

    def prepare(self) -> None:
        access = self._access
        self.set_header("Cache-Control", "no-store")
        if self._reason == "foreign":
            return self._say(403, _FOREIGN)
        if self._reason == "missing":
            home = f'<a href="{escape(access.prefix)}">Back to the front page</a>'
            return self._say(404, f"<p>There is no such page.</p><p>{home}</p>")
        given = self.get_argument("token", None)
        if given is None:
            return self._say(403, _FORM.format("Enter the token that your instructor gave you."))
        if not _same(given, (access.token or "").strip()):
            return self._say(403, _FORM.format("That is not the token. Try again."))
        set_cookie(self, *access.cookie, access.prefix)
        # On to the same page, without the token in its address.
        return self.redirect(self.request.path, status=303)
