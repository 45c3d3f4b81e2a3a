use core::fmt;

/// An alphabet is not usable, or an option contradicts the codec that it was given to.
///
/// ```
/// let error = basewide::BASE64.try_with_skipped(b"+").unwrap_err();
/// assert!(error.to_string().contains("cannot be skipped"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    message: &'static str,
}

impl ConfigError {
    pub(crate) const fn new(message: &'static str) -> Self {
        Self { message }
    }

    /// In `const` code this fails the build with the message.
    #[track_caller]
    pub(crate) const fn panic(self) -> ! {
        panic!("{}", self.message)
    }
}

/// Returns a [`ConfigError`] with the `$message`, unless the `$condition` holds.
macro_rules! require {
    ($condition:expr, $message:literal) => {
        let true = $condition else { return Err(ConfigError::new($message)) };
    };
}
pub(crate) use require;

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl core::error::Error for ConfigError {}
