//! `data:` URLs that hold Base64.

mod data;
mod error;
mod parse;

pub use error::{DataUrlError, DataUrlErrorKind};

use alloc::{string::String, vec::Vec};
use core::fmt;
use core::str::FromStr;

use crate::codec::Codec;
use crate::presets::{BASE64, BASE64_FORGIVING};

/// A `data:` URL that holds Base64, such as `data:image/png;base64,iVBORw0KGgo=`.
///
/// ```
/// use basewide::DataUrl;
///
/// let url: DataUrl = "data:image/gif;base64,R0lGODlh".parse()?;
/// assert_eq!((url.media_type(), &url.data()[..]), ("image/gif", &b"GIF89a"[..]));
///
/// let url = DataUrl::new("text/plain;charset=utf-8", "hi")?;
/// assert_eq!(url.to_string(), "data:text/plain;charset=utf-8;base64,aGk=");
/// # Ok::<(), basewide::DataUrlError>(())
/// ```
///
/// `T` holds the bytes. Writing needs `AsRef<[u8]>`, so the bytes can be borrowed. Parsing needs
/// `From<Vec<u8>>`, which `Box<[u8]>`, `Arc<[u8]>` and `bytes::Bytes` have too.
///
/// With the `serde` feature, it is stored as its string in every format. That string will never
/// change.
///
/// # What it parses
///
/// The URL must be printable ASCII from `data:` to its first comma, and must have `;base64` just
/// before that comma. With one exception, it then gives the same bytes as a browser, by the
/// rules of the [Fetch standard](https://fetch.spec.whatwg.org/#data-urls):
///
/// - `data:` and `base64` may be in any case. White space and control characters may surround the
///   URL, and spaces may surround the media type and `base64`.
/// - Percent-escapes in the data are undone, and a `#fragment` is left out.
/// - The data is read as [`BASE64_FORGIVING`](crate::BASE64_FORGIVING), so it may have white space
///   and need not be padded.
///
/// The exception is a media type that starts with `/`. A browser takes that for a path or a host,
/// and may rewrite what follows. Here it is kept as written or refused, so `data:/;base64,/./QQ` is
/// an error. After `//`, only the simple form that PHP writes is read, as in
/// `data://text/plain;base64,aGk=`.
///
/// # Untrusted URLs
///
/// - `parse` and serde set no limit on the length. [`Codec::decode_data_url`] takes one.
/// - A form or a query string turns an unescaped `+` into a space. Browsers skip that space, and so
///   does `parse`, which can give **wrong bytes with no error**. `BASE64.decode_data_url` refuses
///   it.
/// - The media type is not checked against any list, and is whatever the sender chose. Check it
///   before you trust it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataUrl<T = Vec<u8>> {
    media_type: String,
    data: T,
}

impl<T> DataUrl<T> {
    /// A URL for `data`. The media type may have parameters, and may be empty.
    ///
    /// # Errors
    ///
    /// [`InvalidMediaType`](DataUrlErrorKind::InvalidMediaType) if parsing the URL would not give
    /// the media type back: it has a `,`, a `#`, a space at either end, or a byte that is not
    /// printable ASCII.
    ///
    /// ```
    /// assert!(basewide::DataUrl::new("text/plain,", b"hi").is_err());
    /// ```
    pub fn new(media_type: &str, data: T) -> Result<Self, DataUrlError> {
        parse::check_media_type(media_type.as_bytes())?;
        Ok(Self { media_type: media_type.into(), data })
    }

    /// The media type as it was written, with its parameters and without the spaces around it. It
    /// is empty if the URL has none.
    pub fn media_type(&self) -> &str {
        &self.media_type
    }

    /// The bytes.
    pub fn data(&self) -> &T {
        &self.data
    }

    /// The bytes, without the media type.
    pub fn into_data(self) -> T {
        self.data
    }

    /// The pieces of text that come before the Base64.
    pub(super) fn header(&self) -> [&str; 3] {
        ["data:", &self.media_type, ";base64,"]
    }
}

impl<T: AsRef<[u8]>> DataUrl<T> {
    /// The whole URL, in one allocation.
    pub(super) fn to_text(&self) -> String {
        let (header, data) = (self.header(), self.data.as_ref());
        let header_len: usize = header.iter().map(|piece| piece.len()).sum();
        let mut text =
            String::with_capacity(header_len + BASE64.encoded_len(data.len()).unwrap_or(0));
        text.extend(header);
        BASE64.encode_append(data, &mut text);
        text
    }
}

impl<T: From<Vec<u8>>> DataUrl<T> {
    pub(super) fn from_bytes(url: &[u8]) -> Result<Self, DataUrlError> {
        let (media_type, data) = parse::parse(BASE64_FORGIVING.format(), url)?;
        Ok(Self { media_type, data: data.into() })
    }
}

/// # `data:` URLs
impl Codec {
    /// Parses a [`DataUrl`], and reads its data with this codec and under its
    /// [limit](Self::with_limit). With `BASE64_FORGIVING` it is the same as `parse`.
    ///
    /// The codec gets the data as a browser's decoder does: without tabs, line breaks or a fragment,
    /// and with percent-escapes undone. The limit counts decoded bytes, and no more than that is
    /// allocated for them. It does not count the media type, which is copied as it is.
    ///
    /// # Errors
    ///
    /// As for `parse`. A passed limit is [`InvalidData`](DataUrlErrorKind::InvalidData), whose
    /// source is a [`LimitExceeded`](crate::DecodeErrorKind::LimitExceeded).
    ///
    /// ```
    /// use basewide::{BASE64, BASE64_ANY, Codec};
    ///
    /// const IMAGE: Codec = BASE64.with_limit(6);
    /// assert_eq!(IMAGE.decode_data_url("data:image/gif;base64,R0lGODlh")?.data(), b"GIF89a");
    /// assert!(IMAGE.decode_data_url("data:image/gif;base64,R0lGODlhAQAB").is_err());
    ///
    /// // A space where a `+` was is refused, and another codec reads URL-safe data.
    /// assert!(IMAGE.decode_data_url("data:;base64,fn5 YWJj").is_err());
    /// assert_eq!(BASE64_ANY.decode_data_url("data:;base64,fn5-YWJj")?.data(), b"~~~abc");
    /// # Ok::<(), basewide::DataUrlError>(())
    /// ```
    #[inline]
    pub fn decode_data_url(&self, input: impl AsRef<[u8]>) -> Result<DataUrl, DataUrlError> {
        let (media_type, data) = parse::parse(self.format(), input.as_ref())?;
        Ok(DataUrl { media_type, data })
    }
}

/// A width, fill and precision apply as they do to a `str`. Without them, nothing is allocated.
impl<T: AsRef<[u8]>> fmt::Display for DataUrl<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_some() || f.precision().is_some() {
            return f.pad(&self.to_text());
        }
        self.header().into_iter().try_for_each(|piece| f.write_str(piece))?;
        BASE64.display(self.data.as_ref()).fmt(f)
    }
}

impl<T: From<Vec<u8>>> FromStr for DataUrl<T> {
    type Err = DataUrlError;

    fn from_str(url: &str) -> Result<Self, DataUrlError> {
        Self::from_bytes(url.as_bytes())
    }
}
