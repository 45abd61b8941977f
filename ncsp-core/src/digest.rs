//! The hash behind fingerprints and checksums. Checkpoints hold its values, so it never changes.

/// 64-bit FNV-1a. Each step is a bijection, so a change of any one byte changes the value.
#[derive(Clone, Copy)]
pub struct Digest(pub u64);

impl Digest {
    /// The digest of nothing.
    pub const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    /// The digest with `bytes` appended.
    #[must_use]
    pub fn bytes(mut self, mut bytes: &[u8]) -> Self {
        // A plain loop, since the macro runs this unoptimised.
        while let [byte, rest @ ..] = bytes {
            self.0 = (self.0 ^ *byte as u64).wrapping_mul(0x100_0000_01b3);
            bytes = rest;
        }
        self
    }

    /// The digest with `text` and a space appended.
    #[must_use]
    pub fn token(self, text: &str) -> Self {
        self.bytes(text.as_bytes()).bytes(b" ")
    }

    /// The digest with little-endian `words` appended.
    #[must_use]
    pub fn words(self, words: impl IntoIterator<Item = u64>) -> Self {
        let append = |digest: Self, word: u64| digest.bytes(&word.to_le_bytes());
        words.into_iter().fold(self, append)
    }
}
