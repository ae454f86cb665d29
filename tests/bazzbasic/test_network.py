"""HTTP, against servers on this machine that the tests start."""

import http.client
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from quintet import QuintetError, Session

from support import failure


class Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.send_response({"/moved": 302, "/missing": 404}.get(self.path, 200))
        self.send_header("Location", "/there")
        self.end_headers()
        self.wfile.write(f"{self.path}|{self.headers['Content-Type']}|{self.headers['X-Band']}|{body}".encode())

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def session():
    with HTTPServer(("127.0.0.1", 0), Echo) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        session = Session("bazzbasic")
        session.define("URL#", f"http://127.0.0.1:{server.server_port}")
        yield session
        server.shutdown()


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def test_get_follows_redirections_and_gives_any_body(session):
    assert session.run('HTTPGET(URL# + "/a b?é")') == "/a%20b?%C3%A9|None|None|"
    assert session.run('HTTPGET(URL# + "/moved")').startswith("/there|")
    assert session.run('HTTPGET(URL# + "/missing")').startswith("/missing|")


def test_post_sends_json_unless_told_otherwise(session):
    assert session.run('HTTPPOST(URL#, "🎺")') == "/|application/json; charset=utf-8|None|🎺"
    session.run('DIM h$ : h$("content-type") = "text/plain" : h$("X-Band") = 5')
    assert session.run('HTTPPOST(URL#, "x", h$)') == "/|text/plain|5|x"


def test_only_http_addresses_are_fetched(tmp_path):
    (tmp_path / "a.txt").write_text("private")
    assert "starts with http://" in failure("bazzbasic", f'HTTPGET("{(tmp_path / "a.txt").as_uri()}")').message


def test_the_listener_answers_each_request(port):
    def ask():
        answers = []
        for method, path, body in [("OPTIONS", "/", None), ("GET", "/?a=1", None), ("POST", "/", iter([b"h", b"i"]))]:
            connection = http.client.HTTPConnection("127.0.0.1", port, timeout=20)
            connection.request(method, path, body)
            answer = connection.getresponse()
            answers.append((answer.read(), answer.headers["Access-Control-Allow-Origin"]))
            connection.close()
        return answers

    session = Session("bazzbasic")
    session.run(f"STARTLISTEN {port}, 20000")
    with ThreadPoolExecutor() as pool:
        answers = pool.submit(ask)
        assert (
            session.run("LET query$ = GETREQUEST() : SENDRESPONSE UCASE(GETREQUEST()) : STOPLISTEN : query$") == "a=1"
        )
        assert answers.result() == [(b"", "*"), (b"", "*"), (b"HI", "*")]


def test_the_listener_times_out_and_opens_only_once(port):
    session = Session("bazzbasic")
    assert session.run(f"STARTLISTEN {port}, 10 : GETREQUEST()") == ""
    with pytest.raises(QuintetError, match="open already"):
        session.run(f"STARTLISTEN {port}")
    assert f"cannot listen on port {port}" in failure("bazzbasic", f"STARTLISTEN {port}").message
    with pytest.raises(QuintetError, match="nothing is listening"):
        session.run("STOPLISTEN : GETREQUEST()")
