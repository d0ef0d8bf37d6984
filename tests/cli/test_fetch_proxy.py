"""An https server that redirects to plain http on another host, and a proxy, all on loopback."""
import http.server
import os
import select
import socket
import ssl
import subprocess
import threading

from mirror import INDEX, Handler
from support import Case


class Redirector(Handler):
    def do_GET(self):
        self.send_response(301)
        self.send_header("Location", self.server.target + self.path)
        self.send_header("Content-Length", "0")
        self.end_headers()


class Proxy(Handler):
    """Answers plain requests itself, and tunnels only to the test's https server."""

    def do_CONNECT(self):
        self.server.seen.append("CONNECT")
        with socket.create_connection(self.server.tunnel_to) as far:
            self.send_response(200)
            self.end_headers()
            while data := (ready := select.select([self.connection, far], [], [])[0][0]).recv(65536):
                (far if ready is self.connection else self.connection).sendall(data)


class FetchThroughProxy(Case):
    def serve(self, handler, context=None):
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        server.seen, server.index = [], INDEX
        if context:
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server

    def test_https_proxy_serves_the_plain_hop_too(self):
        subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
                       "-addext subjectAltName=IP:127.0.0.1 -keyout key -out cert".split(),
                       cwd=self.dir, check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.dir / "cert", self.dir / "key")
        secure, plain = self.serve(Redirector, context), self.serve(Handler)
        proxy, other_proxy = self.serve(Proxy), self.serve(Proxy)
        secure.target = f"http://localhost:{plain.server_port}"
        proxy.tunnel_to = other_proxy.tunnel_to = secure.server_address
        base = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
        base["CURL_CA_BUNDLE"] = str(self.dir / "cert")
        url, other_url = (f"http://127.0.0.1:{server.server_port}" for server in (proxy, other_proxy))

        for number, (variables, answerer) in enumerate((
                ({"https_proxy": url}, proxy), ({"HTTPS_PROXY": url}, proxy),
                ({"https_proxy": url, "no_proxy": "localhost"}, plain),
                ({"https_proxy": url, "http_proxy": other_url}, other_proxy))):
            self.call("fetch", "good", "--mirror", f"https://127.0.0.1:{secure.server_port}",
                      "--cache", number, env={**base, **variables})
            self.assertIn("CONNECT", proxy.seen)
            for server in (plain, proxy, other_proxy):
                asked = any(path.endswith("good.tar.gz") for path in server.seen)
                self.assertEqual(asked, server is answerer)
                server.seen.clear()
