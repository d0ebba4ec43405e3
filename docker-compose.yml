# The catalog, its database, and runners to scale. See docs/operations.md.
#
#   grep -qs POSTGRES_PASSWORD .env || echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >> .env
#   docker compose up --build --detach --scale runner=4

name: bchromatic

x-database: &database
  DATABASE_URL: postgres://bchromatic@db:5432/bchromatic
  # Apart from the URL, so that it may hold any character.
  PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a database password and set POSTGRES_PASSWORD}

x-program: &program
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    db:
      condition: service_healthy

services:
  db:
    image: postgres:17-bookworm
    user: postgres
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: bchromatic
      POSTGRES_DB: bchromatic
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image's temporary server for the first start does not answer.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, bchromatic]
      interval: 5s
      retries: 24

  catalog:
    <<: *program
    command:
      - catalog
      - serve
      - --addr=0.0.0.0:8080
      - --workers=0
      - --base-url=${BCHROMATIC_BASE_URL:-}
      - --trusted-proxy=${BCHROMATIC_PROXY:-}
    environment:
      <<: *database
      BCHROMATIC_TOKEN: ${BCHROMATIC_TOKEN:-}
    ports:
      - ${BCHROMATIC_LISTEN:-127.0.0.1:8080}:8080
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/healthz').then(r => process.exit(r.ok ? 0 : 1))"]
      interval: 15s
      start_period: 1m

  runner:
    <<: *program
    # A container cannot tell what its neighbors use, so each is given its share.
    command: [runner, work, "--cores=${RUNNER_CORES:-1}"]
    environment: *database

volumes:
  database:
