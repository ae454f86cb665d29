"""HTTP, against servers on this machine that the tests start."""

import http.client
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from quintet import QuintetError, Session

from support import failure

DOT = b"P6 1 1 255\n\1\2\3"


class Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.send_response({"/moved": 302, "/missing": 404, "/307": 307, "/308": 308}.get(self.path, 200))
        self.send_header("Location", self.headers.get("X-Go-To", "/there"))
        if self.path == "/cut":
            self.send_header("Content-Length", "1000")
        self.end_headers()
        if self.path == "/marked":
            self.wfile.write("é".encode(self.headers["X-Encoding"]))
            return
        if self.path == "/dot.ppm":
            self.wfile.write(DOT)
            return
        if self.path == "/secret":
            self.wfile.write(f"{self.headers['Authorization']}".encode())
            return
        self.wfile.write(f"{self.path}|{self.headers['Content-Type']}|{self.headers['X-Band']}|{body}".encode())

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    with HTTPServer(("127.0.0.1", 0), Echo) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.fixture
def session():
    with serving() as address:
        session = Session("bazzbasic")
        session.define("URL#", address)
        yield session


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


def test_an_answer_that_breaks_off_is_an_error(session):
    with pytest.raises(QuintetError, match="broke off before its end"):
        session.run('HTTPGET(URL# + "/cut")')


@pytest.mark.parametrize("status", [307, 308])
def test_a_redirection_that_keeps_the_method_posts_again(session, status):
    assert session.run(f'HTTPPOST(URL# + "/{status}", "x")') == "/there|application/json; charset=utf-8|None|x"


def test_authorization_stays_with_its_origin(session):
    session.run('DIM h$ : h$("Authorization") = "key" : h$("X-Go-To") = "/secret"')
    assert session.run('HTTPGET(URL# + "/moved", h$)') == "key"
    with serving() as elsewhere:
        assert session.run(f'h$("X-Go-To") = "{elsewhere}/secret" : HTTPGET(URL# + "/moved", h$)') == "None"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_taken_off(session, encoding):
    assert session.run(f'DIM h$ : h$("X-Encoding") = "{encoding}" : HTTPGET(URL# + "/marked", h$)') == "é"


def test_an_idle_client_holds_up_no_other(port):
    session, address = Session("bazzbasic"), ("127.0.0.1", port)
    session.run(f"STARTLISTEN {port}, 3000")
    with socket.create_connection(address), socket.create_connection(address) as busy:
        busy.sendall(b"GET /?second HTTP/1.1\r\n\r\n")
        assert session.run("GETREQUEST()") == "second"
    session.run("STOPLISTEN")


def test_a_request_that_is_unfinished_at_the_time_out_is_dropped(port):
    session = Session("bazzbasic")
    session.run(f"STARTLISTEN {port}, 50")
    with socket.create_connection(("127.0.0.1", port)) as slow:
        slow.sendall(b"GET /?late HTTP/1.1\r\n")
        finishing = threading.Timer(3, slow.sendall, [b"\r\n"])
        finishing.start()
        assert session.run("GETREQUEST()") == ""
        finishing.cancel()
    session.run("STOPLISTEN")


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


def test_a_program_that_reads_httperror_survives_a_failed_request(session, port):
    assert session.run('HTTPGET(URL# + "/missing") + HTTPERROR').startswith("cannot fetch")
    assert session.run(f'HTTPGET("http://127.0.0.1:{port}") + HTTPERROR').endswith("connection refused")
    assert session.run('LEFT(HTTPGET(URL# + "/a"), 2) + HTTPERROR') == "/a"


def test_an_image_is_downloaded_without_replacing_a_file(session, tmp_path):
    assert session.run('SCREEN 13 : DRAWSHAPE LOADIMAGE(URL# + "/dot.ppm") : POINT(0, 0)') == 0x010203
    assert (tmp_path / "dot.ppm").read_bytes() == DOT
    (tmp_path / "dot.ppm").write_text("mine")
    session.run('LOADIMAGE(URL# + "/dot.ppm")')
    assert (tmp_path / "dot.ppm").read_text() == "mine"
    with pytest.raises(QuintetError, match="the server answered 404"):
        session.run('LOADIMAGE(URL# + "/missing")')
