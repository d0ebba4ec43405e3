# One image for both programs. It holds Node, HiGHS and PostgreSQL, so it needs no registry at run time.
# deploy/image_test.go carries these lines out as plain processes: keep them simple.

FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY . /src
RUN go build -ldflags="-s -w" -o /out/ ./cmd/catalog ./cmd/runner

FROM node:22-bookworm-slim
# Node has its certificates built in, so this base has none for `runner fetch` or a database over TLS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --from=build /out /opt/bchromatic/bin
ENV PATH=/opt/bchromatic/bin:$PATH
ENV XDG_CACHE_HOME=/opt/bchromatic/cache
ENV XDG_DATA_HOME=/opt/bchromatic/data
# The first solve installs HiGHS, and shows that it works.
RUN printf 'p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n' | runner solve - --method ip --time 1m
RUN mkdir "$XDG_DATA_HOME" && chown -R node:node "$XDG_CACHE_HOME" "$XDG_DATA_HOME" && chmod -R a+rX /opt/bchromatic
USER node
# The same for the private PostgreSQL server, which is used without DATABASE_URL.
RUN catalog migrate --data-dir "$XDG_DATA_HOME/trial" && rm -r "$XDG_DATA_HOME/trial"
EXPOSE 8080
CMD ["catalog", "serve", "--addr", "0.0.0.0:8080"]
