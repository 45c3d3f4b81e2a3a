//! Decodes in `const` code, where the rules run without the kernels.

use super::rules::Machine;
use crate::error::DecodeErrorKind;
use crate::format::Format;

#[track_caller]
pub(crate) const fn literal<const N: usize>(format: &Format, text: &[u8]) -> [u8; N] {
    let mut machine = Machine::START;
    let (mut bytes, mut len, mut at) = ([0; N], 0, 0);
    while at <= text.len() {
        let step =
            if at < text.len() { machine.feed(format, text[at]) } else { machine.finish(format) };
        let mut group = match step {
            Ok(group) => group,
            Err(error) => panic!("{}", error.kind().summary()),
        };
        while let Some(byte) = group.pop() {
            if len < N {
                bytes[len] = byte;
            }
            len += 1;
        }
        at += 1;
    }
    assert!(len == N, "{}", DecodeErrorKind::WrongLength.summary());
    bytes
}
