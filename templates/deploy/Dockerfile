# The image holds a bundle that is built beforehand, with every library that it needs:
#
#   nexacore build --release --bundle
#   docker build --tag {{image}} .
#
# For outgoing TLS, also copy in /etc/ssl/certs/ca-certificates.crt. For uploads, mount a /tmp.
FROM scratch
COPY target/release/{{name}}.bundle /app
ENV HOST=0.0.0.0 PORT=8080
EXPOSE 8080
USER 65534:65534
ENTRYPOINT ["/app/{{name}}"]
