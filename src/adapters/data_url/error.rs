use core::error::Error;
use core::fmt;

use crate::error::DecodeError;

/// Why text is not a [`DataUrl`](crate::DataUrl), or a media type cannot be put in one.
///
/// If the Base64 is at fault, [`source`](Error::source) is its [`DecodeError`], whose offset counts
/// from the start of the whole URL. For the likely causes of a message, and their fixes, search
/// [Troubleshooting](crate::manual::troubleshooting) for its last words.
///
/// ```
/// use basewide::{DataUrl, DataUrlErrorKind};
///
/// let error = "https://example.com/cat.png".parse::<DataUrl>().unwrap_err();
/// assert_eq!(error.kind(), DataUrlErrorKind::NotDataUrl);
/// assert_eq!(error.to_string(), "not a data: URL, but a link");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataUrlError(pub(super) Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Link,
    NoScheme,
    NoComma,
    CommaInFragment,
    NotBase64,
    ByteInMediaType(u8),
    HostInMediaType,
    Data(DecodeError),
}

/// The kinds of [`DataUrlError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataUrlErrorKind {
    /// The text does not start with `data:`, or has no comma before its end or a `#`.
    NotDataUrl,
    /// The URL does not have `;base64` just before its first comma.
    NotBase64,
    /// The media type has a byte that cannot stand there.
    InvalidMediaType,
    /// What follows the comma is not valid Base64, or passes the codec's limit.
    InvalidData,
}

impl DataUrlError {
    /// What went wrong.
    pub const fn kind(&self) -> DataUrlErrorKind {
        match self.0 {
            Cause::Link | Cause::NoScheme | Cause::NoComma | Cause::CommaInFragment => {
                DataUrlErrorKind::NotDataUrl
            }
            Cause::NotBase64 => DataUrlErrorKind::NotBase64,
            Cause::ByteInMediaType(_) | Cause::HostInMediaType => {
                DataUrlErrorKind::InvalidMediaType
            }
            Cause::Data(_) => DataUrlErrorKind::InvalidData,
        }
    }
}

impl fmt::Display for DataUrlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Link => f.write_str("not a data: URL, but a link"),
            Cause::NoScheme => f.write_str("not a data: URL: the text does not start with data:"),
            Cause::NoComma => f.write_str("not a data: URL: there is no comma before the data"),
            Cause::CommaInFragment => f.write_str("not a data: URL: a # ends it before the comma"),
            Cause::NotBase64 => f.write_str("the data: URL has no ;base64 before its first comma"),
            Cause::ByteInMediaType(byte) => {
                write!(f, "invalid byte '{}' in the media type of a data: URL", byte.escape_ascii())
            }
            Cause::HostInMediaType => f.write_str("invalid media type after the // of a data: URL"),
            // Serde keeps only the message, so it repeats that of the source.
            Cause::Data(error) => write!(f, "in a data: URL, {error}"),
        }
    }
}

impl Error for DataUrlError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match &self.0 {
            Cause::Data(error) => Some(error),
            _ => None,
        }
    }
}
