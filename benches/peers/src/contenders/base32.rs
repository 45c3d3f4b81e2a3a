//! Base32.

use basewide::BASE32;
use encodify::base32::STANDARD;
use fast32::base32::RFC4648;

use super::{Contender, Direction, data_encoding, ours, slice_calls};

pub fn slices(direction: Direction) -> Vec<Contender> {
    let fast32 = match direction {
        Direction::Encode => Contender::appending("fast32", |i, o| RFC4648.encode_into(i, o)),
        Direction::Decode => {
            Contender::appending("fast32", |i, o| RFC4648.decode_into(i, o).unwrap())
        }
    };
    vec![
        ours!(BASE32, direction),
        fast32,
        slice_calls!("encodify", STANDARD, direction),
        slice_calls!("basenc", basenc::Base32Std.pad(basenc::Padding::Required), direction),
        data_encoding(data_encoding::BASE32, direction),
    ]
}

pub fn allocating(direction: Direction) -> Vec<Contender> {
    match direction {
        Direction::Encode => vec![
            Contender::allocating("basewide", |i| BASE32.encode(i)),
            Contender::allocating("fast32", |i| RFC4648.encode(i)),
            Contender::allocating("encodify", |i| STANDARD.encode(i)),
            Contender::allocating("basenc", |i| {
                basenc::Base32Std.pad(basenc::Padding::Required).encode(i)
            }),
            Contender::allocating("data-encoding", |i| data_encoding::BASE32.encode(i)),
        ],
        Direction::Decode => vec![
            Contender::allocating("basewide", |i| BASE32.decode(i).unwrap()),
            Contender::allocating("fast32", |i| RFC4648.decode(i).unwrap()),
            Contender::allocating("encodify", |i| STANDARD.decode(i).unwrap()),
            Contender::allocating("basenc", |i| basenc::Base32Std.decode_bytes(i).unwrap()),
            Contender::allocating("data-encoding", |i| data_encoding::BASE32.decode(i).unwrap()),
        ],
    }
}
