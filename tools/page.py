"""Turns web/index.html and the typeset manual into the site's pages."""

import base64
import hashlib
import json
import posixpath
import re

from tools.workspace import BuildError, Files

_BOOT_SCRIPT = '<script src="engine/boot.js"></script>'
_FIRST_SCREEN = re.compile(r'(<script type="application/json" id="first-screen">)\s*(</script>)')
_CHARSET = re.compile(r'<meta charset="utf-8"\s*/?>', re.IGNORECASE)
_REFERENCE = re.compile(r'\b(src|href)="([^"#:]+)"')
_STATIC_IMPORT = re.compile(r'^(?:import|export)\s(?:[^;"]*?\sfrom\s+)?"(\.[^"]+)"', re.MULTILINE)


def integrity(content: bytes) -> str:
    """Return a checksum as Content-Security-Policy and Subresource Integrity write it."""
    return "sha256-" + base64.b64encode(hashlib.sha256(content).digest()).decode()


def content_security_policy(*inline_scripts: str) -> str:
    """Return a policy that allows only the site's own files, WebAssembly and these scripts."""
    hashes = "".join(f" '{integrity(script.encode())}'" for script in inline_scripts)
    return "; ".join(
        [
            "default-src 'none'",
            f"script-src 'self' 'wasm-unsafe-eval'{hashes}",
            "style-src 'self'",
            "font-src 'self'",
            "img-src 'self' blob: data:",
            "connect-src 'self'",
            "worker-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
        ]
    )


def static_imports(app: Files, entry: str) -> list[str]:
    """List every module that ``entry`` needs before it can run, itself included."""
    modules = [entry]
    for module in modules:
        for relative in _STATIC_IMPORT.findall(app[module].decode()):
            path = posixpath.normpath(posixpath.join(posixpath.dirname(module), relative))
            if path not in app:
                raise BuildError(f"web/{module} imports {relative}, which does not exist.")
            if path not in modules:
                modules.append(path)
    return modules


def render_page(template: str, app: Files, version: str, first_screen: object) -> str:
    """Point the page at app/<version>/, and add the policy, preloads and worked example."""
    folder = f"app/{version}/"
    # Inline, so that it still runs when a cached page asks for files that are gone.
    boot = app["engine/boot.js"].decode().replace("\r\n", "\n")
    head = [
        *_declarations(version, boot),
        f"<script>{boot}</script>",
        # Python starts without waiting for the rest of the page's modules.
        f'<script type="module" async src="{folder}engine/index.js"></script>',
    ]
    modules = dict.fromkeys(static_imports(app, "engine/index.js") + static_imports(app, "main.js"))
    head += [f'<link rel="modulepreload" href="{folder}{module}" />' for module in modules]
    # An escaped "<" cannot close the element, whatever the example holds.
    example = json.dumps(first_screen, separators=(",", ":")).replace("<", "\\u003c")
    if not (_CHARSET.search(template) and _FIRST_SCREEN.search(template)):
        raise BuildError("web/index.html needs its charset and its empty first-screen element.")
    page = _relocated(template.replace(_BOOT_SCRIPT, ""), app, folder)
    page = _FIRST_SCREEN.sub(lambda slot: slot[1] + example + slot[2], page, count=1)
    return _with_head(page, head)


def render_manual_page(html: str, app: Files, version: str) -> str:
    """Point a page of manual/ at app/<version>/, and add the policy."""
    return _with_head(_relocated(html, app, f"../app/{version}/"), _declarations(version))


def _declarations(version: str, *inline_scripts: str) -> list[str]:
    policy = content_security_policy(*inline_scripts)
    return [
        f'<meta http-equiv="Content-Security-Policy" content="{policy}" />',
        f'<meta name="dcc-version" content="{version}" />',
    ]


def _relocated(page: str, app: Files, folder: str) -> str:
    def relocate(reference: re.Match[str]) -> str:
        attribute, path = reference.groups()
        return f'{attribute}="{folder}{path}"' if path in app else reference[0]

    return _REFERENCE.sub(relocate, page)


def _with_head(page: str, head: list[str]) -> str:
    return _CHARSET.sub(lambda charset: "\n    ".join([charset[0], *head]), page, count=1)
