//! A small gateway that takes Base64 from its clients. Start it with
//! `cargo run -- [PORT [TIMEOUT-IN-SECONDS]]`, and then:
//!
//! ```text
//! curl localhost:8064/chat --json '{"model": "demo", "messages": [{"role": "user", "content": [
//!   {"type": "text", "text": "What are these?"},
//!   {"type": "image_url", "url": "data:image/gif;base64,R0lGODlh"},
//!   {"type": "image", "media_type": "image/png", "data": "iVBORw0KGgo="}]}]}'
//! curl localhost:8064/xor --json '{"data": "aGk=", "key": "20202020"}'
//! base64 photo.jpg | curl localhost:8064/upload -X POST -T -
//! ```
//!
//! It limits the length of each body and of what that decodes to, the lists and names in a request,
//! the time that a body may take, and the requests in flight. No error repeats much of a request.
//!
//! **It does not bound its memory, and must stand behind a proxy that buffers whole requests and
//! answers.** Without one, a slow client costs it far more than its bytes:
//!
//! - axum keeps a buffer for each frame of a body, so 50 KB in writes of 1 byte can take over 100
//!   MiB.
//! - A request counts as in flight while its body arrives, so 64 idle ones lock a route until they
//!   time out.
//! - An answer stays in memory until the client has read it, and no longer counts as in flight.
//!
//! The proxy must also do TLS and authentication, time out headers and idle connections, and limit
//! the connections and each client.

mod server;

use basewide::serde::Form;

// The form of the `data` field in `/xor`. The benchmark puts another crate in this place.
basewide::serde_module!(mod blob: Form = Form::new(basewide::BASE64).json());

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).map_or(Ok(8064), |port| port.parse())?;
    let seconds = std::env::args().nth(2).map_or(Ok(30), |seconds| seconds.parse())?;
    Ok(server::run(port, std::time::Duration::from_secs(seconds))?)
}
