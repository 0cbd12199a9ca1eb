"""How long browsers keep static files."""

from wsgiref.headers import Headers


def add_cache_headers(headers: Headers, path: str, url: str) -> None:
    # Names carry no hash, so that modules can import each other. Our own files are therefore checked by
    # ETag on each use, and only the large library is kept without asking.
    headers["Cache-Control"] = "max-age=86400, public" if "/plotly/" in url else "no-cache"
