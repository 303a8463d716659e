# From the repository's root: docker build --file docker/Dockerfile --tag icsweb .

FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/icsweb
# The build brings its own Node, and leaves it behind.
RUN /opt/icsweb/bin/pip install --no-cache-dir --constraint constraints.txt ".[postgres]"

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --no-create-home icsweb && install -d -o icsweb -m 700 /data
COPY --from=build /opt/icsweb /opt/icsweb
ENV PATH=/opt/icsweb/bin:$PATH ICSWEB_DATA=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000 8443
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["icsweb"]
CMD ["serve", "--listen", "0.0.0.0"]
