//! Encodes or decodes a file, or standard input, to standard output, in constant memory.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use basewide::Codec;
use basewide::io::{DecodeReader, EncodeReader};
use basewide::presets::*;
use encoding_rs_io::DecodeReaderBytesBuilder;

const PRESETS: [(&str, Codec); 21] = [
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
    ("base32_lower", BASE32_LOWER),
    ("base32_hex_lower", BASE32_HEX_LOWER),
    ("base32_crockford", BASE32_CROCKFORD),
    ("base16", BASE16),
    ("hex", HEX),
    ("hex_strict", HEX_STRICT),
    ("hex_0x", HEX_0X),
    ("hex_forgiving", HEX_FORGIVING),
];

const USAGE: &str = "usage: transcode [--decode [--strict]] PRESET [FILE]

--decode also reads white space anywhere, either case in Base32 and hex, and UTF-8 or UTF-16 with
a byte-order mark. --strict keeps to exactly what the preset reads.

PRESET is one of:";

const TROUBLESHOOTING: &str =
    "For the fix, search docs/troubleshooting.md for the last words above.";

const BUFFER_LEN: usize = 64 * 1024;

struct Request {
    decodes: bool,
    is_strict: bool,
    codec: Codec,
    file: Option<PathBuf>,
}

fn main() -> ExitCode {
    let args: Vec<OsString> = std::env::args_os().skip(1).collect();
    let wants_help = args.iter().any(|arg| arg == "--help" || arg == "-h");
    let (message, code) = match parse(args).map(run) {
        Some(Ok(())) => return ExitCode::SUCCESS,
        // Whoever was reading has all that they want.
        Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(Err(error)) if error.kind() == ErrorKind::InvalidData => {
            (format!("transcode: {error}\n{TROUBLESHOOTING}"), 1)
        }
        Some(Err(error)) => (format!("transcode: {error}"), 1),
        None => {
            let presets = PRESETS.map(|(name, _)| name).join(", ");
            (format!("{USAGE} {presets}"), if wants_help { 0 } else { 2 })
        }
    };
    // Unlike `eprintln!`, this does not panic if standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(code)
}

fn parse(mut args: Vec<OsString>) -> Option<Request> {
    let [decodes, is_strict] = ["--decode", "--strict"].map(|flag| {
        let before = args.len();
        args.retain(|arg| arg != flag);
        args.len() < before
    });
    let (preset, file) = match &args[..] {
        [preset] => (preset, None),
        [preset, file] if file == "-" => (preset, None),
        [preset, file] if !is_option(file) => (preset, Some(file.into())),
        _ => return None,
    };
    let &(_, codec) = PRESETS.iter().find(|(name, _)| preset == name)?;
    Some(Request { decodes, is_strict, codec, file })
}

/// A word that starts with `-` is an option, unless a file has that name.
fn is_option(word: &OsStr) -> bool {
    word == "--help" || word.as_encoded_bytes().starts_with(b"-") && !Path::new(word).exists()
}

fn run(Request { decodes, is_strict, codec, file }: Request) -> io::Result<()> {
    let input: Box<dyn Read> = match file {
        None => Box::new(io::stdin().lock()),
        Some(path) => Box::new(File::open(&path).map_err(|error| {
            io::Error::new(error.kind(), format!("{}: {error}", path.display()))
        })?),
    };
    match (decodes, is_strict) {
        (false, _) => copy_out(EncodeReader::new(&codec, input)),
        (true, true) => copy_out(DecodeReader::new(&codec, input)),
        (true, false) => decode_as_saved(codec, input),
    }
}

/// `io::copy` with a larger buffer, which makes fewer system calls.
fn copy_out(reader: impl Read) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let copied = io::copy(&mut BufReader::with_capacity(BUFFER_LEN, reader), &mut out);
    out.flush().and(copied.map(drop))
}

/// Reads text as editors and other tools save it. An error's offset counts in the text as UTF-8,
/// after any byte-order mark.
fn decode_as_saved(preset: Codec, file: impl Read) -> io::Result<()> {
    // Base64 has no other case to read.
    let codec = preset.try_with_either_case().unwrap_or(preset).with_skipped(b"\t\n\x0C\r ");
    // Without `strip_bom`, an empty UTF-16 file would keep its mark.
    let text = DecodeReaderBytesBuilder::new().strip_bom(true).build(file);
    copy_out(DecodeReader::new(&codec, text))
}
