# Several workers on PostgreSQL and Redis, behind Caddy. See docs/deployment.md.
x-service: &service
  restart: unless-stopped
  logging:
    driver: local

services:
  icsweb:
    <<: *service
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [serve, --listen, 0.0.0.0, --workers, "${ICSWEB_WORKERS:-4}"]
    environment:
      DATABASE_URL: postgresql://icsweb@postgres:5432/icsweb
      PGPASSWORD: ${POSTGRES_PASSWORD:?a long random password for the database}
      REDIS_URL: redis://redis:6379/0
      ICSWEB_ADDRESS: ${ICSWEB_ADDRESS:?where tablets reach this machine, beginning with https}
      ICSWEB_PROXIES: &front 172.28.80.0/24
      ICSWEB_ADMIN_PASSWORD: ${ICSWEB_ADMIN_PASSWORD:?the first password of the user admin}
      ICSWEB_LOG: ${ICSWEB_LOG:-info}
    volumes: ["data:/data"]
    networks: [front, stores]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  postgres:
    <<: *service
    image: postgres:15
    # As it comes, it logs each statement that fails and the row at fault, and so forms' text.
    command: [postgres, --log_min_error_statement=panic, --log_error_verbosity=terse]
    environment:
      POSTGRES_USER: icsweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?a long random password for the database}
    volumes: ["postgres:/var/lib/postgresql/data"]
    networks: [stores]
    shm_size: 256mb
    healthcheck:
      # By TCP, which is closed while the image first sets the database up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, icsweb]
      interval: 5s
      retries: 24

  redis:
    <<: *service
    image: redis:7
    # It holds nothing that must last.
    command: [redis-server, --save, "", --appendonly, "no"]
    networks: [stores]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  caddy:
    <<: *service
    image: caddy:2
    environment:
      ICSWEB_ADDRESS: ${ICSWEB_ADDRESS:?where tablets reach this machine, beginning with https}
    ports: ["80:80", "443:443"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "caddy:/data"]
    networks: [front]
    depends_on: [icsweb]

networks:
  front:
    ipam:
      config:
        - subnet: *front
  stores:
    internal: true

volumes:
  data:
  postgres:
  caddy:
