//! Base64 in lines, or with white space. Few peers have a call for it.

use base64_simd::AsOut;
use basewide::{BASE64_FORGIVING, BASE64_MIME, BASE64_PEM};
use encodify::base64::{LENIENT, LineEnding, MIME};

use super::{Contender, Direction, data_encoding, ours, slice_calls};

pub fn wrapped(
    plain: &data_encoding::Encoding,
    width: usize,
    ending: &str,
) -> data_encoding::Encoding {
    let mut specification = plain.specification();
    (specification.wrap.width, specification.wrap.separator) = (width, ending.into());
    specification.encoding().unwrap()
}

fn ng(profile: base64_ng::Profile<base64_ng::Standard, true>, direction: Direction) -> Contender {
    match direction {
        Direction::Encode => {
            Contender::slice("base64-ng", move |i, o| profile.encode_slice(i, o).unwrap())
        }
        Direction::Decode => {
            Contender::slice("base64-ng", move |i, o| profile.decode_slice(i, o).unwrap())
        }
    }
}

/// simdutf, where it is built. With a `width`, it writes lines that end in LF.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn simdutf(width: Option<usize>, direction: Direction) -> Vec<Contender> {
    vec![
        #[cfg(target_arch = "x86_64")]
        super::simdutf::contender(super::simdutf::Alphabet::Default, width, direction),
    ]
}

/// The vector encoders that write lines of `width`, which end in LF.
pub fn writers(width: usize) -> Vec<Contender> {
    let mut all = simdutf(Some(width), Direction::Encode);
    if width.is_multiple_of(4) {
        let engine = LENIENT.wrapped(width, LineEnding::Lf);
        all.push(slice_calls!("encodify", engine, Direction::Encode));
    }
    all
}

/// The vector decoders that skip white space wherever it is.
pub fn forgiving() -> Vec<Contender> {
    let mut all = simdutf(None, Direction::Decode);
    all.push(Contender::slice("base64-simd", |i, o| {
        base64_simd::forgiving_decode(i, o.as_out()).unwrap().len()
    }));
    all.push(slice_calls!("encodify", LENIENT, Direction::Decode));
    all
}

/// Every decoder that does.
pub fn skipping() -> Vec<Contender> {
    let mut specification = data_encoding::BASE64.specification();
    specification.ignore = " \t\r\n".into();
    let mut all = forgiving();
    all.push(data_encoding(specification.encoding().unwrap(), Direction::Decode));
    all
}

pub fn pem(direction: Direction) -> Vec<Contender> {
    let mut all = vec![
        ours!(BASE64_PEM, direction),
        ng(base64_ng::PEM, direction),
        data_encoding(wrapped(&data_encoding::BASE64, 64, "\n"), direction),
    ];
    match direction {
        Direction::Decode => all.extend(forgiving()),
        Direction::Encode => all.extend(writers(64)),
    }
    all
}

/// simdutf cannot write CRLF.
pub fn mime(direction: Direction) -> Vec<Contender> {
    let mut all = vec![
        ours!(BASE64_MIME, direction),
        ng(base64_ng::MIME, direction),
        data_encoding(wrapped(&data_encoding::BASE64, 76, "\r\n"), direction),
    ];
    match direction {
        Direction::Decode => all.extend(forgiving()),
        Direction::Encode => all.push(slice_calls!("encodify", MIME, direction)),
    }
    all
}

pub fn white_space(direction: Direction) -> Vec<Contender> {
    let mut all = skipping();
    all.push(ours!(BASE64_FORGIVING, direction));
    all
}
