"""The URL of a place, taken apart so that its password goes nowhere but to the server."""

import os
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from dcc_core.errors import InvalidInput

# One letter would be a Windows drive.
_SCHEME = r"[a-zA-Z][a-zA-Z0-9+.-]+"
_URL = re.compile(rf"({_SCHEME})://([^/]*)(.*)", re.DOTALL)
_HOST = re.compile(r"(\[[0-9a-fA-F:.%\w]+\]|[^:\[\]\s]*)(?::([0-9]{1,5}))?")
# Copying and pasting adds white space, zero-width characters and byte order marks.
_PADDING = r"[\s\u200b-\u200f\u2060\ufeff]*"
_SYNONYMS = {"s3a": "s3", "ssh": "sftp"}
_LOOKALIKES = {
    rf"{_SCHEME}::.*://": "chained URLs are not supported",
    rf"{_SCHEME}://": "it has other characters, such as quotes, before the URL",
    r"(?i)\b(s3a?|sftp|ssh):[/\\]": "a URL needs :// and must be text, not a Path",
    r"(?i)^\s*(s3a?|sftp|ssh)//": "a URL needs a colon before its //",
    r"^[^/\\@]+@[^/\\@:]+:": "a server is written as sftp://USER@HOST/PATH",
    r"^(?![a-zA-Z]:)[^/\\@:]+:[^/\\]*@": "a server is written as sftp://USER@HOST/PATH",
    r"^[^/\\:]{2,}:[/\\]": "a server is written as a URL, such as sftp://USER@HOST/PATH",
}


class Url(NamedTuple):
    """The parts of a URL. Its `repr` holds no password."""

    scheme: str
    user: str
    password: str | None
    host: str
    port: int | None
    path: str

    def __repr__(self) -> str:
        return self.shown(self.path)

    @property
    def protocol(self) -> str:
        """The usual name of the scheme: "s3" for s3a://, and "sftp" for ssh://."""
        return _SYNONYMS.get(self.scheme, self.scheme)

    @property
    def address(self) -> str:
        """The host, with its port if one was given."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}" if self.port else host

    def shown(self, path: str) -> str:
        """Return the URL of `path` on this server, without any secret."""
        # Except in SSH, the user name that comes with a password is itself an access key.
        named = self.user and (self.password is None or self.protocol == "sftp")
        if self.scheme in ("http", "https"):
            path = path.partition("?")[0]
        path = path.replace("@", "%40") if ":" in self.address + path else path
        return f"{self.scheme}://{f'{self.user}@' if named else ''}{self.address}{path}"


def parse_url(text: str) -> Url | None:
    """Return the parts of a URL, or None for a local path.

    White space around a URL is dropped. No error repeats the text, which may hold a password.

    >>> url = parse_url("sftp://ana:p%2Fw@example.org:2222/srv/shards/")
    >>> url, url.password
    (sftp://ana@example.org:2222/srv/shards, 'p/w')
    """
    if not (match := _URL.fullmatch(_trimmed(text))):
        return None
    scheme, authority, path = match.groups()
    login, _, address = authority.rpartition("@")
    host = _HOST.fullmatch(address)
    if "@" in path and ":" in authority + path.rpartition("@")[0]:
        raise InvalidInput(
            f"a {scheme}:// URL is ambiguous: write / in a password as %2F, and @ in a path as %40"
        )
    if not host or int(host[2] or 0) > 65535:
        raise InvalidInput(f"a {scheme}:// URL does not have the form [USER@]HOST[:PORT]/PATH")
    user, colon, password = login.partition(":")
    return Url(
        scheme.lower(),
        unquote(user),
        unquote(password) if colon else None,
        host[1].strip("[]"),
        int(host[2]) if host[2] else None,
        path.replace("%40", "@").rstrip("/"),
    )


def file_url_path(text: str) -> Path | None:
    """Return the local path that a file:// URL names, or None for any other text."""
    if not (match := _URL.fullmatch(_trimmed(text))) or match[1].lower() != "file":
        return None
    from urllib.request import url2pathname

    _, host, path = match.groups()
    if host.lower() in ("", "localhost"):
        return Path(url2pathname(path))
    if os.name == "nt" and re.fullmatch(r"[a-zA-Z]:", host):
        return Path(url2pathname(f"/{host}{path}"))
    if os.name == "nt" and re.fullmatch(r"\w[\w.-]*", host):
        return Path(f"//{host}{unquote(path)}")
    raise InvalidInput(
        "a file:// URL cannot name another machine; mount the share and give its path, "
        "or write a local folder as file:///PATH"
    )


def refuse_lookalike(text: str) -> None:
    """Refuse a path that looks like a mistyped URL, so that it does not become a local folder.

    A path that exists is accepted. So is a new path inside an existing folder with a suspect name,
    unless the rest of the path looks like the rest of a URL.
    """
    for pattern, advice in _LOOKALIKES.items():
        if (match := re.search(pattern, text)) and not os.path.lexists(text):
            separator = re.compile(r"[/\\]|\Z").search(text, match.end() - 1)
            assert separator
            folder, rest = text[: separator.start()], text[separator.start() :]
            if "://" in text or "@" in rest or not os.path.lexists(folder):
                raise InvalidInput(f"a path looks like a server's address, but {advice}")


def _trimmed(text: str) -> str:
    return re.sub(rf"\A{_PADDING}|{_PADDING}\Z", "", text)
