//! Makes the deepest calls, with each kind of kernel, on a stack of as many KiB as its argument says.

use std::io::{Read, Write};

use basewide::io::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
use basewide::presets::*;
use basewide::{Backend, ByteColumn, Codec, LineEnding};

static BYTES: [u8; 5000] = [7; 5000];

static CODECS: [Codec; 6] = [
    BASE64_MIME,
    BASE64_ANY,
    BASE32_FORGIVING,
    BASE32_CROCKFORD,
    HEX_FORGIVING,
    Codec::new("q7Z+k3Yx/5H1e8~!"),
];

static CALLS: [fn(&Codec, &str); 12] = [
    |codec, _| {
        let column = ByteColumn::from_fixed(&BYTES, 50, 100);
        codec.encode_column::<i32>(column, &mut String::new(), &mut Vec::new()).unwrap();
    },
    |codec, text| {
        let column = ByteColumn::from_fixed(text.as_bytes(), 1000, 2);
        let (mut bytes, mut offsets) = (Vec::with_capacity(5000), Vec::<i32>::new());
        codec.decode_column_or_empty(column, &mut bytes, &mut offsets, |_, _| {}).unwrap();
    },
    |codec, text| assert_eq!(codec.encode(&BYTES), text),
    |codec, text| assert_eq!(codec.decode(text).unwrap(), BYTES),
    |codec, text| assert_eq!(codec.secret().decode(text).unwrap(), BYTES),
    |codec, text| assert!(codec.decode_array::<32>(text).is_err()),
    |codec, _| assert!(codec.decode_array::<64>(codec.encode(&BYTES[..64])).is_ok()),
    |codec, text| _ = codec.validate(format!("{} A", &text[..120])),
    |codec, text| {
        let read = DecodeReader::new(codec, text.as_bytes()).read_to_end(&mut Vec::new());
        assert_eq!(read.unwrap(), BYTES.len());
    },
    |codec, text| {
        let read = EncodeReader::new(codec, &BYTES[..]).read_to_end(&mut Vec::new());
        assert_eq!(read.unwrap(), text.len());
    },
    |codec, text| DecodeWriter::new(codec, Vec::new()).write_all(text.as_bytes()).unwrap(),
    |codec, _| EncodeWriter::new(codec, Vec::new()).write_all(&BYTES).unwrap(),
];

fn main() {
    let kibibytes: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    for backend in Backend::available() {
        for codec in CODECS.iter().flat_map(|codec| [*codec, codec.with_wrap(70, LineEnding::Lf)]) {
            let codec = Box::new(codec.with_backend(backend));
            let text = codec.encode(&BYTES);
            let work = move || CALLS.iter().for_each(|call| call(&codec, &text));
            std::thread::Builder::new()
                .stack_size(kibibytes << 10)
                .spawn(work)
                .unwrap()
                .join()
                .unwrap();
        }
    }
}
