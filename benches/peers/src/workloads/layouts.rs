//! Text in lines of any width, in padded blocks, and as people type it.

use basewide::presets::*;
use basewide::{Codec, LineEnding, Padding};

use super::Size::{self, Exactly, Short};
use super::{KIB, Workload};
use crate::contenders::Direction::{self, Decode, Encode};
use crate::contenders::{Contender, data_encoding, lines, ours, slice_calls};

const LAYOUTS: &str = "Layouts";
pub const SWEEP: &str = "Sweep";

const SIZES: [usize; 3] = [400, 4 * KIB, 64 * KIB];

/// What lies between lines, and whether it is also at both ends of the text.
#[derive(Clone, Copy)]
pub struct Ending(pub &'static str, &'static str, bool);

const LF: Ending = Ending("LF", "\n", false);
const INDENT: Ending = Ending("an indent of 10", "\n          ", true);
const DEEP: Ending = Ending("CRLF and 32 spaces", "\r\n                                ", true);

fn in_lines(text: String, width: usize, Ending(_, ending, is_at_ends): Ending) -> Vec<u8> {
    let lines = text.as_bytes().chunks(width).collect::<Vec<_>>().join(ending.as_bytes());
    let end = if is_at_ends { ending.as_bytes() } else { b"" };
    [end, &lines, end].concat()
}

fn decoding(table: &'static str, width: usize, ending: Ending, len: usize) -> Workload {
    let name = format!("decode lines of {width} with {}", ending.0);
    let mut all = if table == SWEEP { lines::forgiving() } else { lines::skipping() };
    all.push(ours!(BASE64_PEM, Decode));
    Workload::new(table, &name, (BASE64, Decode), Exactly(len), all)
        .reading(move |bytes, _| in_lines(BASE64.encode(bytes), width, ending))
        .at_least(0.95)
}

fn encoding(table: &'static str, width: usize, len: usize) -> Workload {
    let codec = BASE64.with_wrap(width, LineEnding::Lf);
    let mut all = lines::writers(width);
    all.push(Contender::at_run_time("basewide", codec, Encode));
    if table != SWEEP && width.is_multiple_of(4) && width < 256 {
        all.push(data_encoding(lines::wrapped(&data_encoding::BASE64, width, "\n"), Encode));
    }
    let name = format!("encode lines of {width} with LF");
    Workload::new(table, &name, (codec, Encode), Exactly(len), all).at_least(0.95)
}

/// The same as [`encoding`], with a codec whose options the compiler can see.
fn encoding_as_const<const WIDTH: usize>(len: usize) -> Workload {
    let codec = BASE64.with_wrap(WIDTH, LineEnding::Lf);
    let mut all = lines::writers(WIDTH);
    all.push(ours!(const { BASE64.with_wrap(WIDTH, LineEnding::Lf) }, Encode));
    let name = format!("encode lines of {WIDTH} with LF, const codec");
    Workload::new(LAYOUTS, &name, (codec, Encode), Exactly(len), all).at_least(0.95)
}

/// Every width up to 130, and a share of those up to 1,000, against the peers that have vector
/// code.
pub fn sweep() -> Vec<Workload> {
    let mut rows = Vec::new();
    for len in SIZES {
        let widths = || (16..=130).chain((137..1000).step_by(11)).chain([1000]);
        for ending in [LF, INDENT, DEEP] {
            rows.extend(widths().map(|width| decoding(SWEEP, width, ending, len)));
        }
        rows.extend(widths().map(|width| encoding(SWEEP, width, len)));
    }
    rows
}

pub fn all() -> Vec<Workload> {
    let layouts = [
        (16, LF),
        (64, INDENT),
        (70, LF),
        (75, Ending("a folding space", "\r\n ", false)),
        (996, Ending("CRLF", "\r\n", false)),
    ];
    let mut rows = Vec::new();
    for len in [1400, 64 * KIB] {
        rows.extend(layouts.map(|(width, ending)| decoding(LAYOUTS, width, ending, len)));
        if cfg!(target_arch = "x86_64") {
            rows.push(encoding(LAYOUTS, 70, len));
        }
        rows.extend(against_unbroken(len));
    }
    rows.extend(certificates());
    rows.extend(blocks());
    rows.extend(typed());
    rows
}

/// The sizes of keys and certificates, at which setting up is much of the call.
fn certificates() -> Vec<Workload> {
    let mut rows = Vec::new();
    for len in [90, 400, 4 * KIB] {
        if cfg!(target_arch = "x86_64") {
            rows.push(encoding(LAYOUTS, 64, len));
            rows.push(encoding_as_const::<64>(len));
        }
        rows.push(decoding(LAYOUTS, 64, LF, len));
        let mut all = lines::skipping();
        all.push(ours!(BASE64_PEM, Decode));
        let name = "decode PEM with no breaks";
        rows.push(Workload::new(LAYOUTS, name, (BASE64, Decode), Exactly(len), all).at_least(0.95));
    }
    rows
}

/// No peer has vector code for lines of these.
fn against_unbroken(len: usize) -> Vec<Workload> {
    let row = |(name, codec, width): (&str, Codec, usize)| {
        let strict = Contender::slice("our unbroken text", {
            let text = std::cell::OnceCell::new();
            move |input, out| {
                let unbroken =
                    || input.iter().copied().filter(|&byte| byte != b'\n').collect::<Vec<_>>();
                codec.decode_slice(text.get_or_init(unbroken), out).unwrap().len()
            }
        });
        let wrapped = codec.with_wrap(width, LineEnding::Lf);
        let all = vec![Contender::at_run_time("basewide", wrapped, Decode), strict];
        let name = format!("decode {name} in lines of {width}");
        Workload::new(LAYOUTS, &name, (wrapped, Decode), Exactly(len), all)
    };
    [("Base32", BASE32, 76), ("hex", HEX, 60)].map(row).into()
}

fn blocks() -> Vec<Workload> {
    const LOOSE: Codec = BASE64.with_padding(Padding::Loose);
    let row = |(name, block, ours): (&str, usize, Contender)| {
        let all = vec![
            ours,
            data_encoding(data_encoding::BASE64, Decode),
            slice_calls!("encodify", encodify::base64::LENIENT, Decode),
        ];
        let name = format!("decode padded blocks of {block} B, {name}");
        Workload::new(LAYOUTS, &name, (LOOSE, Decode), Exactly(16 * KIB), all)
            .reading(move |bytes, _| {
                bytes.chunks(block).flat_map(|block| BASE64.encode(block).into_bytes()).collect()
            })
            .at_least(0.95)
    };
    [
        ("Loose", 50, ours!(LOOSE, Decode)),
        ("MIME", 50, ours!(BASE64_MIME, Decode)),
        ("Loose", 1000, ours!(LOOSE, Decode)),
    ]
    .map(row)
    .into()
}

fn typed() -> Vec<Workload> {
    const FINGERPRINT: Codec = BASE16.with_separator(2, ":");
    const SPELLED: Codec = BASE32_LOWER.with_separator(4, " ");
    let row = |name: &str, task: (Codec, Direction), size: Size, all: Vec<Contender>| {
        Workload::new(LAYOUTS, name, task, size, all).at_least(0.95)
    };
    let mut lenient = lines::skipping();
    lenient.push(ours!(BASE64_FORGIVING, Decode));
    let with_newline = BASE64.with_final_line_ending(LineEnding::Lf);

    let mut typed = data_encoding::BASE32_NOPAD_NOCASE.specification();
    typed.ignore = " -".into();
    let secret =
        vec![ours!(BASE32_FORGIVING, Decode), data_encoding(typed.encoding().unwrap(), Decode)];

    let colons = || lines::wrapped(&data_encoding::HEXUPPER_PERMISSIVE, 2, ":");
    let writing = Contender::slice("data-encoding", {
        let colons = colons();
        // It writes a last colon, which is left out here.
        move |input, out| {
            colons.encode_mut(input, &mut out[..3 * input.len()]);
            3 * input.len() - 1
        }
    });
    vec![
        row("decode with a final newline", (with_newline, Decode), Short, lenient),
        row("decode a typed TOTP secret", (SPELLED, Decode), Exactly(20), secret),
        row(
            "decode a fingerprint",
            (FINGERPRINT, Decode),
            Exactly(32),
            vec![ours!(HEX_FORGIVING, Decode), data_encoding(colons(), Decode)],
        ),
        row(
            "encode a fingerprint",
            (FINGERPRINT, Encode),
            Exactly(32),
            vec![ours!(FINGERPRINT, Encode), writing],
        ),
    ]
}
