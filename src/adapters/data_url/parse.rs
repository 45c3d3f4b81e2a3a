//! Parses a `data:` URL as a browser does.
//!
//! A browser runs the URL Standard's parser first, and then the Fetch standard's "data: URL
//! processor". The first drops control characters and spaces at the end, drops every tab and line
//! break, and cuts off the fragment. The second splits at the first comma, undoes percent-escapes,
//! and decodes. This file gets the same result for the header without copying the text, and
//! [`data`](super::data) does so for what follows the comma.

use alloc::{string::String, vec::Vec};

use super::data;
use super::error::{Cause, DataUrlError};
use crate::format::Format;

/// The media type and the bytes of `url`.
// `inline` keeps this, and the kernels that it needs, from being compiled until a program calls it.
#[inline]
pub(super) fn parse(format: &Format, url: &[u8]) -> Result<(String, Vec<u8>), DataUrlError> {
    let (media_type, after_comma) = split_header(url).map_err(DataUrlError)?;
    check_media_type(media_type)?;
    let data = data::decode(format, trim_end_controls(after_comma)).map_err(|error| {
        DataUrlError(Cause::Data(error.map_offset(|offset| url.len() - after_comma.len() + offset)))
    })?;
    Ok((String::from_utf8_lossy(media_type).into_owned(), data))
}

/// The media type, and what follows the comma.
fn split_header(url: &[u8]) -> Result<(&[u8], &[u8]), Cause> {
    let url = trim_start_controls(url);
    let rest = match url.split_at_checked("data:".len()) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case(b"data:") => rest,
        _ if is_link(url) => return Err(Cause::Link),
        _ => return Err(Cause::NoScheme),
    };
    let end = rest.iter().position(|byte| matches!(byte, b',' | b'#'));
    let Some((header, [b',', after_comma @ ..])) = end.map(|end| rest.split_at(end)) else {
        return Err(if rest.contains(&b',') { Cause::CommaInFragment } else { Cause::NoComma });
    };
    if let Some(&byte) = header.iter().find(|byte| !is_printable(byte)) {
        return Err(Cause::ByteInMediaType(byte));
    }
    let semicolon = header.iter().rposition(|&byte| byte == b';').ok_or(Cause::NotBase64)?;
    let (media_type, mut marker) = (&header[..semicolon], &header[semicolon + 1..]);
    // In a path that starts with `/`, and in a query, the URL parser turns a space into `%20`.
    if !header.starts_with(b"/") && !header.contains(&b'?') {
        marker = marker.trim_ascii();
    }
    if !marker.eq_ignore_ascii_case(b"base64") {
        return Err(Cause::NotBase64);
    }
    Ok((media_type.trim_ascii(), after_comma))
}

/// Fails unless a URL with this media type would be parsed to the same one.
pub(super) fn check_media_type(media_type: &[u8]) -> Result<(), DataUrlError> {
    let forbidden =
        media_type.iter().find(|byte| !is_printable(byte) || matches!(byte, b',' | b'#'));
    let outer_space = [media_type.first(), media_type.last()].contains(&Some(&b' '));
    if let Some(&byte) = forbidden.or(outer_space.then_some(&b' ')) {
        return Err(DataUrlError(Cause::ByteInMediaType(byte)));
    }
    // After `//` comes a host. One that is more than a plain name can make the URL invalid.
    if let [b'/', b'/', host @ ..] = media_type {
        let after_name = host.iter().find(|byte| b"/? :<>@[\\]^|".contains(byte));
        if !matches!(after_name, Some(b'/' | b'?')) {
            return Err(DataUrlError(Cause::HostInMediaType));
        }
    }
    Ok(())
}

/// Whether `text` starts with a scheme and `://`.
fn is_link(text: &[u8]) -> bool {
    let scheme = text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    text[scheme..].starts_with(b"://")
}

fn is_printable(byte: &u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// `text` without the control characters and spaces that it starts with.
fn trim_start_controls(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte <= b' ').count()..]
}

/// `text` without the control characters and spaces that it ends in.
fn trim_end_controls(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1)]
}
