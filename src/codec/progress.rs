/// What one slice call of an [`Encoder`](crate::Encoder) or a [`Decoder`](crate::Decoder), or
/// [`decode_leading_slice`](crate::Codec::decode_leading_slice), got done.
///
/// ```
/// let progress = basewide::HEX.encoder().push_slice("hi", &mut [0; 8]);
/// assert_eq!((progress.read(), progress.written(), progress.is_done()), (2, 4, true));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the call may have left input unread, or output unwritten"]
pub struct Progress {
    read: usize,
    written: usize,
    is_done: bool,
}

impl Progress {
    #[inline]
    pub(super) const fn new(read: usize, written: usize, is_done: bool) -> Self {
        Self { read, written, is_done }
    }

    /// The bytes taken from the front of the input.
    #[inline]
    pub const fn read(&self) -> usize {
        self.read
    }

    /// The bytes written to the front of the output.
    #[inline]
    pub const fn written(&self) -> usize {
        self.written
    }

    /// Whether the call did all that it was asked to. If not, make it again, with the input that
    /// was not read and with fresh output.
    #[inline]
    pub const fn is_done(&self) -> bool {
        self.is_done
    }
}
