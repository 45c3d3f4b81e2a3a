//! Base64 in lines, or with white space. Few peers have a call for it.

use base64_simd::AsOut;
use basewide::{BASE64_FORGIVING, BASE64_MIME, BASE64_PEM};

#[cfg(target_arch = "x86_64")]
use super::simdutf::{self, Alphabet};
use super::{Contender, Direction, data_encoding, ours};

fn wrapped(width: usize, ending: &str) -> data_encoding::Encoding {
    let mut specification = data_encoding::BASE64.specification();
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

/// The decoders that skip white space wherever it is.
fn forgiving() -> Vec<Contender> {
    vec![
        Contender::slice("base64-simd", |i, o| {
            base64_simd::forgiving_decode(i, o.as_out()).unwrap().len()
        }),
        #[cfg(target_arch = "x86_64")]
        simdutf::contender(Alphabet::Default, None, Direction::Decode),
    ]
}

pub fn pem(direction: Direction) -> Vec<Contender> {
    let mut all = vec![
        ours!(BASE64_PEM, direction),
        ng(base64_ng::PEM, direction),
        data_encoding(wrapped(64, "\n"), direction),
    ];
    match direction {
        Direction::Decode => all.extend(forgiving()),
        Direction::Encode => {
            #[cfg(target_arch = "x86_64")]
            all.push(simdutf::contender(Alphabet::Default, Some(64), direction));
        }
    }
    all
}

/// simdutf cannot write CRLF.
pub fn mime(direction: Direction) -> Vec<Contender> {
    let mut all = vec![
        ours!(BASE64_MIME, direction),
        ng(base64_ng::MIME, direction),
        data_encoding(wrapped(76, "\r\n"), direction),
    ];
    if direction == Direction::Decode {
        all.extend(forgiving());
    }
    all
}

pub fn white_space(direction: Direction) -> Vec<Contender> {
    let mut specification = data_encoding::BASE64.specification();
    specification.ignore = " \t\r\n".into();
    let mut all = forgiving();
    all.extend([
        ours!(BASE64_FORGIVING, direction),
        data_encoding(specification.encoding().unwrap(), direction),
    ]);
    all
}
