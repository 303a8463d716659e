# One container on SQLite, with HTTPS from its own authority. See docs/deployment.md.
services:
  icsweb:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command:
      - serve
      - --lan
      - --name
      - ${ICSWEB_NAME:?the address or name by which tablets reach this machine}
    environment:
      ICSWEB_ADMIN_PASSWORD: ${ICSWEB_ADMIN_PASSWORD:?the first password of the user admin}
      ICSWEB_LOG: ${ICSWEB_LOG:-info}
    ports: ["8000:8000", "8443:8443"]
    volumes: ["data:/data"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    logging:
      driver: local

volumes:
  data:
