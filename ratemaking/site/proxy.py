"""A client's address and scheme, as told by a proxy that RATEMAKING_PROXIES names and by nobody else."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

from ratemaking.site.middleware import View


def _address(text: str) -> IPv4Address | IPv6Address | None:
    # Some proxies add the client's port.
    host = text.rpartition(":")[0] if text.count(":") == 1 or "]:" in text else text
    try:
        address = ip_address(host.strip("[]"))
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _last(request: HttpRequest, header: str) -> str:
    # The proxy adds its word last. Whatever stands before it came from the client.
    return str(request.META.get(header, "")).rpartition(",")[2].strip().lower()


def trust_proxy(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        scheme = _last(request, "HTTP_X_FORWARDED_PROTO")
        peer = _address(request.META.get("REMOTE_ADDR", ""))
        if peer and any(peer in network for network in settings.RATEMAKING_PROXIES):
            if client := _address(_last(request, "HTTP_X_FORWARDED_FOR")):
                request.META["REMOTE_ADDR"] = str(client)
            if scheme in ("http", "https"):
                request.META["wsgi.url_scheme"] = scheme
        elif scheme == "https" and settings.SECURE_SSL_REDIRECT and not request.is_secure():
            # Redirecting it to HTTPS would go round for ever.
            message = f"This request came through a proxy at {peer}, which RATEMAKING_PROXIES does not name."
            return HttpResponseBadRequest(message, content_type="text/plain")
        return get_response(request)

    return middleware
