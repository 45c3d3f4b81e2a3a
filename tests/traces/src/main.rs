//! Makes each call on several secrets of one length, in the same buffers, each time between two
//! calls of `mark`. `.ci/traces` compares what lies between the marks.
//!
//! ```text
//! traces list|run|step secret|ordinary BACKEND EVERY
//! ```
//!
//! `list` prints the address of `mark` and the name of each case, `run` is for a tracer, and `step`
//! traces itself. One case in `EVERY` is taken.

mod arena;
mod cases;
mod field;
#[cfg(target_arch = "x86_64")]
mod stepping;

use std::hint::black_box;

use basewide::serde::Form;
use basewide::{Backend, Codec};
use cases::{Call, Case, SECRETS};

#[inline(never)]
fn mark() {
    black_box(());
}

macro_rules! calls {
    ($name:ident, $codec:ty) => {
        #[inline(never)]
        fn $name(codec: &$codec, call: Call, input: &[u8], out: &mut [u8]) {
            match call {
                Call::Encode => drop(black_box(codec.encode(input))),
                Call::EncodeSlice => drop(black_box(codec.encode_slice(input, out))),
                Call::Decode => drop(black_box(codec.decode(input))),
                Call::DecodeSlice => drop(black_box(codec.decode_slice(input, out))),
                Call::DecodeCramped => {
                    drop(black_box(codec.decode_slice(input, &mut out[..input.len() / 4])));
                }
                Call::DecodeArray(4) => drop(black_box(codec.decode_array::<4>(input))),
                Call::DecodeArray(7) => drop(black_box(codec.decode_array::<7>(input))),
                Call::DecodeArray(12) => drop(black_box(codec.decode_array::<12>(input))),
                Call::DecodeArray(16) => drop(black_box(codec.decode_array::<16>(input))),
                Call::DecodeArray(20) => drop(black_box(codec.decode_array::<20>(input))),
                Call::DecodeArray(32) => drop(black_box(codec.decode_array::<32>(input))),
                _ => unreachable!(),
            }
        }
    };
}
calls!(secret, basewide::SecretCodec);
calls!(ordinary, Codec);

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [mode, kind, backend, every] = &args[..] else { panic!("see the top of main.rs") };
    let backend = Backend::available().find(|known| known.name() == backend).expect("no backend");
    // The first call detects the CPU.
    black_box(basewide::encode(black_box("")));
    let (codecs, is_secret) = (cases::codecs(), kind == "secret");
    let cases = cases::all(&codecs, every.parse().expect("EVERY is a number"));
    if mode == "list" {
        println!("{:x} {SECRETS}", mark as fn() as usize);
        return cases.for_each(|case| println!("{case}"));
    }

    let (mut input, mut out) = (Vec::with_capacity(1 << 15), vec![0; 1 << 15]);
    for case in cases {
        let Case { call, codec, .. } = case;
        let codec = codec.1.with_backend(backend);
        let hidden = codec.secret();
        let form = if is_secret { Form::new(codec).secret() } else { Form::new(codec) };
        for number in 0..SECRETS {
            case.write_input(number, &mut input);
            // Made out here, since checking that it is UTF-8 is the format's work.
            let mut text = arena::lend(arena::TEXT, || String::from_utf8(input.clone()).ok());
            let mut work = || match call {
                Call::Field => field::read(&form, text.as_deref().unwrap()),
                Call::OwnedField => field::read(&form, text.take().unwrap()),
                Call::PresetEncode(call) | Call::PresetDecode(call) => {
                    if is_secret {
                        call(backend, &input, &mut out)
                    }
                }
                _ if is_secret => secret(&hidden, call, &input, &mut out),
                _ => ordinary(&codec, call, &input, &mut out),
            };
            arena::lend(arena::RESULT, || match mode.as_str() {
                #[cfg(target_arch = "x86_64")]
                "step" => stepping::print_digest(&mut work),
                _ => between_marks(&mut work),
            });
        }
    }
}

#[inline(never)]
fn between_marks(work: &mut dyn FnMut()) {
    mark();
    work();
    mark();
}
