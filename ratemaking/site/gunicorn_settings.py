"""For `gunicorn --config python:ratemaking.site.gunicorn_settings`."""

from ratemaking import turns
from ratemaking.site import environment, logs

wsgi_app = "ratemaking.site.wsgi:application"
bind = environment.setting("RATEMAKING_BIND", str, "127.0.0.1:8000", "an address and a port")
workers = environment.setting("WEB_CONCURRENCY", environment.count, "2", "a whole number above 0")
# Threads keep one slow upload or comparison from holding up a whole process.
worker_class = "gthread"
threads = turns.THREADS
# `ratemaking.site.proxy` alone decides whose headers to believe.
forwarded_allow_ips = ""
control_socket_disable = True
logconfig_dict = logs.configuration()
