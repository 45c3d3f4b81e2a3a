//! Starts the server on a free loopback port, and drives it over HTTP.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use basewide::BASE64_MIME;
use basewide::io::EncodeReader;
use serde_json::{Value, json};
use ureq::{Agent, AsSendBody, SendBody};

const CAP: u64 = 64 << 20;

struct Server {
    process: Child,
    url: String,
}

impl Server {
    fn start() -> Self {
        Self::with_timeout("600")
    }

    fn with_timeout(seconds: &str) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_server"))
            .args(["0", seconds])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, url }
    }

    fn post(&self, route: &str, body: impl AsSendBody) -> (u16, Value) {
        let agent: Agent =
            Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let request = agent.post(format!("{}{route}", self.url)).content_type("application/json");
        let mut response = request.send(body).unwrap();
        (
            response.status().as_u16(),
            serde_json::from_reader(response.body_mut().as_reader()).unwrap(),
        )
    }

    /// Sends the head of a request, and returns once the server has asked for its body, or has
    /// refused it. The first line of that answer comes with the connection.
    fn stall(&self, route: &str) -> (String, BufReader<TcpStream>) {
        let mut connection = TcpStream::connect(self.url.trim_start_matches("http://")).unwrap();
        let head = "Content-Type: application/json\r\nContent-Length: 99\r\nExpect: 100-continue";
        write!(connection, "POST {route} HTTP/1.1\r\nHost: a\r\n{head}\r\n\r\n").unwrap();
        let (mut connection, mut line) = (BufReader::new(connection), String::new());
        connection.read_line(&mut line).unwrap();
        (line, connection)
    }

    /// The most memory that it has held, where the system tells.
    fn peak(&self) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        Some(peak.trim_end_matches("kB").trim().parse::<u64>().unwrap() << 10)
    }

    fn upload_ones(&self, len: u64) -> (u16, Value) {
        let text = EncodeReader::new(&BASE64_MIME, io::repeat(1).take(len));
        self.post("/upload", SendBody::from_owned_reader(text))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn error(answer: &Value) -> &str {
    answer["error"].as_str().unwrap()
}

#[test]
fn json_fields() {
    let server = Server::start();
    let answer = server.post("/xor", r#"{"data": "aGk=", "key": "20202020"}"#);
    assert_eq!(answer, (200, json!({"data": "SEk=", "key": "20202020"})));

    let (status, answer) = server.post("/xor", r#"{"data": "aG_k", "key": "20202020"}"#);
    assert!(
        status == 400 && error(&answer).contains("at offset 2: a symbol of URL-safe Base64"),
        "{answer}"
    );
}

fn chat(parts: Value) -> String {
    json!({"model": "demo", "messages": [{"role": "user", "content": parts}]}).to_string()
}

#[test]
fn a_chat_request_gets_its_embedding() {
    const MIB: usize = 1 << 20;
    let parts = json!([
        {"type": "text", "text": "a".repeat(MIB)},
        {"type": "image_url", "url": format!("data:image/png;base64,{}", basewide::encode(vec![0; 2 * MIB]))},
        {"type": "image", "media_type": "image/gif", "data": basewide::encode(vec![0xFF; MIB])},
    ]);
    let (status, answer) = Server::start().post("/chat", chat(parts));
    assert_eq!(
        (status, &answer["parts"][1]),
        (200, &json!({"media_type": "image/png", "bytes": 2 * MIB}))
    );
    let mut expected = [0.0_f32; 16];
    (expected[0], expected[6], expected[15]) = (0.5, 0.25, 0.25);
    let embedding = basewide::decode(answer["embedding"].as_str().unwrap()).unwrap();
    assert_eq!(embedding, expected.map(f32::to_le_bytes).as_flattened());
}

#[test]
fn a_bad_image_gets_the_cause() {
    let server = Server::start();
    for (url, phrase) in [
        ("https://example.com/a.png", "link"),
        ("data:,a", ";base64"),
        ("data:;base64,a*", "offset 14"),
    ] {
        let (status, answer) =
            server.post("/chat", chat(json!([{"type": "image_url", "url": url}])));
        assert!(status == 400 && error(&answer).contains(phrase), "{answer}");
    }
}

#[test]
fn a_bad_upload_gets_the_cause_and_the_offset() {
    let (status, answer) = Server::start().post("/upload", "aGVs\r\nbG8%3D");
    assert_eq!((status, &answer["offset"]), (400, &json!(9)));
    assert!(error(&answer).contains("percent-encoding"));
}

#[test]
fn uploads_stream_up_to_the_cap() {
    let server = Server::start();
    assert_eq!(server.upload_ones(CAP), (200, json!({"bytes": CAP, "sum": CAP})));
    assert_eq!(server.upload_ones(CAP + 1).0, 413);
    assert!(server.peak() < Some(CAP / 2), "{:?}", server.peak());
}

#[test]
fn serde_neither_quotes_nor_copies_a_hostile_request() {
    const LIMIT: usize = 32 << 20;
    let part = r#"{"model": "", "messages": [{"content": [{"type": "#;
    let cases = [
        (format!(r#"{part}"text", "text": "", "other": ["#), "[0],", "0]}]}]}", 200),
        (format!(r#"{part}"text", "text": ""}}"#), r#",{"type":"text","text":""}"#, "]}]}", 400),
        (r#"{"model": "", "messages": ["#.into(), r#"{"content":[]},"#, "0]}", 400),
        // Serde's messages would repeat each of these strings.
        (r#"""#.into(), "\x7F", r#"""#, 400),
        (r#"{"messages": ""#.into(), "\x7F", r#""}"#, 400),
        (r#"{"messages": [""#.into(), "\x7F", r#""]}"#, 400),
        (format!(r#"{part}"\n"#), "a", r#""}]}]}"#, 400),
        (format!(r#"{part}{{"text": ""#), "\x7F", r#""}}]}]}"#, 400),
        (r#"{"\n"#.into(), "a", r#"": !}"#, 400),
        // The answer would repeat these.
        (r#"{"messages": [], "model": ""#.into(), "a", r#""}"#, 400),
        (format!(r#"{part}"image_url", "url": "data:"#), "a", r#";base64,"}]}]}"#, 400),
    ];
    for (front, filler, back, expected) in cases {
        let server = Server::start();
        let body = [&front, &filler.repeat((LIMIT - 200) / filler.len()), back].concat();
        let (status, answer) = server.post("/chat", body);
        assert!(status == expected && answer.to_string().len() < 3000, "{front}: {status}");
        // A quoted string or a tree of values would take over 10 times the body's length.
        assert!(server.peak() < Some(8 * LIMIT as u64), "{front}: {:?}", server.peak());
    }
}

#[test]
fn a_stalled_body_is_refused() {
    let server = Server::with_timeout("1");
    for (_, mut connection) in ["/chat", "/xor", "/upload"].map(|route| server.stall(route)) {
        let mut answer = String::new();
        connection.read_to_string(&mut answer).unwrap();
        assert!(answer.contains("HTTP/1.1 408"), "{answer}");
    }
}

#[test]
fn the_requests_in_flight_are_limited() {
    let server = Server::start();
    let mut open = Vec::new();
    for (route, other) in [("/chat", "/xor"), ("/upload", "/upload")] {
        open.extend((0..64).map(|_| server.stall(route)));
        assert!(open.iter().all(|(line, _)| line.starts_with("HTTP/1.1 100")));
        assert!(server.stall(other).0.starts_with("HTTP/1.1 503"));
    }
}
