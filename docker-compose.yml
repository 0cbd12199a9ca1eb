# A team's server. Copy .env.example to .env, fill it in, and run `docker compose up --build --detach`.

x-product: &product
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    # The password stands apart from the address, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    DATABASE_URL: postgres://ratemaking@database:5432/ratemaking
    REDIS_URL: redis://redis:6379/0
    RATEMAKING_URL: ${RATEMAKING_URL:-http://127.0.0.1:8000}
    RATEMAKING_PROXIES: ${RATEMAKING_PROXIES:-}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
    TIME_ZONE: ${TIME_ZONE:-}
    RATEMAKING_WHO_ADDS_ACCOUNTS: ${RATEMAKING_WHO_ADDS_ACCOUNTS:-}
    EMAIL_URL: ${EMAIL_URL:-}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
    RATEMAKING_JOB_LEASE_SECONDS: ${RATEMAKING_JOB_LEASE_SECONDS:-}
    RATEMAKING_READS_PER_MINUTE: ${RATEMAKING_READS_PER_MINUTE:-}
    RATEMAKING_WRITES_PER_MINUTE: ${RATEMAKING_WRITES_PER_MINUTE:-}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-worker: &worker
  <<: *product
  # Time to finish the piece in hand. One that is cut off is run again.
  stop_grace_period: 1m
  healthcheck:
    test: [CMD-SHELL, "celery --app ratemaking.site.celery inspect ping --timeout 5 --destination celery@$$(uname -n)"]
    interval: 1m
    timeout: 30s
    start_period: 1m

services:
  migrate:
    <<: *product
    command: [ratemaking, migrate]
    restart: "no"
    # It also restores backups, a row at a time.
    mem_limit: 2g
    depends_on:
      database: {condition: service_healthy}

  web:
    <<: *product
    command: [gunicorn, --config, "python:ratemaking.site.gunicorn_settings"]
    ports: ["${RATEMAKING_PUBLISH:-127.0.0.1:8000}:8000"]
    stop_grace_period: 35s
    # Each limit of the product's services allows 1 GB a process. Raise it with their number.
    mem_limit: ${WEB_MEMORY:-2g}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, os;
          web = http.client.HTTPConnection('127.0.0.1', int(os.environ['RATEMAKING_BIND'].split(':')[-1]));
          web.request('GET', '/ready/');
          raise SystemExit(web.getresponse().status != 200)
      interval: 15s
      timeout: 10s
      start_period: 30s

  # Workers share nothing but the database. Celery's mingle and gossip are known to stall one after Redis restarts.
  worker:
    <<: *worker
    command: >-
      celery --app ratemaking.site.celery worker --queues default --concurrency 2
      --without-mingle --without-gossip --without-heartbeat --max-memory-per-child 300000
    # Each of the two may start a typesetter, of up to 500 MB.
    mem_limit: ${WORKER_MEMORY:-3g}

  studies:
    <<: *worker
    command: >-
      celery --app ratemaking.site.celery worker --queues studies --concurrency ${STUDY_PROCESSES:-2}
      --without-mingle --without-gossip --without-heartbeat --max-memory-per-child 300000
    mem_limit: ${STUDIES_MEMORY:-2g}
    # An eighth of the usual share, so that editors get the processor first.
    cpu_shares: 128

  database:
    image: postgres:15
    # It holds a few copies of a snapshot as it stores or sends one, and that may be 250 MB.
    mem_limit: ${DATABASE_MEMORY:-2g}
    restart: unless-stopped
    # By default PostgreSQL logs a failed statement with its values, and a frozen client keeps its locks for ever.
    command: >-
      postgres -c log_min_error_statement=panic -c log_error_verbosity=terse
      -c idle_in_transaction_session_timeout=60s
    environment:
      POSTGRES_USER: ratemaking
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the image first runs a server that has only a socket, to make the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ratemaking]
      interval: 5s
      timeout: 5s
      retries: 12

  redis:
    image: redis:7
    mem_limit: 128m
    restart: unless-stopped
    # It carries only the ids of jobs that the database holds, so it keeps nothing on disk.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  database:
