//! Encodes or decodes a file, or standard input, to standard output, in constant memory.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use basewide::io::{DecodeReader, EncodeReader};
use basewide::*;

const PRESETS: [(&str, Codec); 15] = [
    ("base64", BASE64),
    ("base64_no_pad", BASE64_NO_PAD),
    ("base64_url", BASE64_URL),
    ("base64_url_no_pad", BASE64_URL_NO_PAD),
    ("base64_pem", BASE64_PEM),
    ("base64_mime", BASE64_MIME),
    ("base64_forgiving", BASE64_FORGIVING),
    ("base64_any", BASE64_ANY),
    ("base32", BASE32),
    ("base32_no_pad", BASE32_NO_PAD),
    ("base32_hex", BASE32_HEX),
    ("base32_hex_no_pad", BASE32_HEX_NO_PAD),
    ("base32_forgiving", BASE32_FORGIVING),
    ("base16", BASE16),
    ("hex", HEX),
];

const BUFFER_LEN: usize = 64 * 1024;

struct Request {
    decodes: bool,
    codec: Codec,
    file: Option<OsString>,
}

fn main() -> ExitCode {
    let mut args: Vec<OsString> = std::env::args_os().skip(1).collect();
    let wants_help = args.iter().any(|arg| arg == "--help" || arg == "-h");
    let (message, code) = match parse(&mut args).map(run) {
        Some(Ok(())) => return ExitCode::SUCCESS,
        // Whoever was reading has all that they want.
        Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(Err(error)) => (format!("transcode: {error}"), 1),
        None => (usage(), if wants_help { 0 } else { 2 }),
    };
    // Unlike `eprintln!`, this does not panic if standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(code)
}

fn usage() -> String {
    let presets = PRESETS.map(|(name, _)| name).join(", ");
    format!("usage: transcode [--decode] PRESET [FILE]\nPRESET is one of: {presets}")
}

fn parse(args: &mut Vec<OsString>) -> Option<Request> {
    let decodes = args.iter().any(|arg| arg == "--decode");
    let (preset, file) = match &args[..] {
        [preset] => (preset, None),
        [preset, file] if file == "-" => (preset, None),
        [preset, file] if file != "--help" => (preset, Some(file.clone())),
        _ => return None,
    };
    let &(_, codec) = PRESETS.iter().find(|(name, _)| preset == name)?;
    Some(Request { decodes, codec, file })
}

fn run(Request { decodes, codec, file }: Request) -> io::Result<()> {
    let input: Box<dyn Read> = match file {
        None => Box::new(io::stdin().lock()),
        Some(path) => Box::new(File::open(&path).map_err(|error| {
            io::Error::new(error.kind(), format!("{}: {error}", path.display()))
        })?),
    };
    if !decodes {
        copy_out(EncodeReader::new(&codec, input))
    } else if codec.validate("\n").is_ok() {
        copy_out(DecodeReader::new(&codec, input))
    } else {
        copy_out(DecodeReader::new(&codec, WithoutFinalBreak { input, held: Vec::new() }))
    }
}

/// `io::copy` with a larger buffer, which makes fewer system calls.
fn copy_out(reader: impl Read) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let copied = io::copy(&mut io::BufReader::with_capacity(BUFFER_LEN, reader), &mut out);
    out.flush().and(copied.map(drop))
}

/// Leaves out one line break at the very end, which `echo` and editors add.
struct WithoutFinalBreak<R> {
    input: R,
    /// Read, but not yet passed on.
    held: Vec<u8>,
}

impl<R: Read> Read for WithoutFinalBreak<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let possible_break = match self.held[..] {
                [.., b'\r', b'\n'] => 2,
                [.., b'\r' | b'\n'] => 1,
                _ => 0,
            };
            if self.held.len() > possible_break {
                let len = (&self.held[..self.held.len() - possible_break]).read(out)?;
                self.held.drain(..len);
                return Ok(len);
            }
            match self.input.read(out)? {
                0 => return Ok(0),
                len => self.held.extend(&out[..len]),
            }
        }
    }
}
