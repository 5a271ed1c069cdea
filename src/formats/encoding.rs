//! From bytes to text and back. Every input passes here, `.des` too.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashMap;

use super::foreign::{Remark, Span, Warning};
use super::recognise;
use crate::syntax::show_name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decoded {
    /// Without the byte-order mark, and with the file's own line ends.
    pub(crate) text: String,
    pub(crate) encoding: TextEncoding,
}

/// Bytes that are no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Undecodable {
    /// What could be made of them, only to show `error` in. Empty for a binary of a known kind.
    pub(crate) text: String,
    pub(crate) error: Remark,
}

impl Undecodable {
    /// Whether they are a sound file of some other program, and not a damaged model.
    pub(crate) fn is_other_format(&self) -> bool {
        self.text.is_empty()
    }
}

/// How a file was stored. The default is UTF-8 without a byte-order mark.
///
/// A *word* is a run of bytes outside ASCII. Unless the file names another encoding, each word is
/// read on its own, as UTF-8 or else as Windows-1252, so that a stray byte garbles no other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextEncoding {
    encoding: &'static Encoding,
    byte_order_mark: bool,
    /// Where a file has both kinds of word: whether each occurrence of one was Windows-1252.
    mixed_words: FxHashMap<String, Vec<bool>>,
    guessed: Vec<Span>,
}

impl Default for TextEncoding {
    fn default() -> Self {
        Self {
            encoding: UTF_8,
            byte_order_mark: false,
            mixed_words: FxHashMap::default(),
            guessed: Vec::new(),
        }
    }
}

impl TextEncoding {
    pub(crate) fn name(&self) -> &'static str {
        self.encoding.name()
    }

    /// The parts of the decoded text that were taken for Windows-1252 on no one's word, in order.
    pub(crate) fn guessed(&self) -> &[Span] {
        &self.guessed
    }

    /// The bytes to store, or the first character that this encoding cannot hold.
    pub(crate) fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        if self.encoding == UTF_16LE {
            return Ok(units.flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(units.flat_map(u16::to_be_bytes).collect());
        }
        if self.encoding == UTF_8 {
            return Ok([mark.as_bytes(), &self.encode_words(text)].concat());
        }
        let lost = |character: &char| self.encoding.encode(character.encode_utf8(&mut [0; 4])).2;
        let (bytes, _, lossy) = self.encoding.encode(text);
        match lossy.then(|| text.chars().find(lost)).flatten() {
            Some(character) => Err(character),
            None => Ok(bytes.into_owned()),
        }
    }

    fn encode_words(&self, text: &str) -> Vec<u8> {
        let kinds = self.mixed_words.iter();
        let mut kinds: FxHashMap<&[u8], _> = kinds
            .map(|(word, kinds)| (word.as_bytes(), kinds.iter()))
            .collect();
        let mut bytes = Vec::with_capacity(text.len());
        for run in runs(text.as_bytes()) {
            match kinds.get_mut(run).and_then(Iterator::next) {
                Some(true) => bytes.extend(&*WINDOWS_1252.encode(&String::from_utf8_lossy(run)).0),
                Some(false) | None => bytes.extend(run),
            }
        }
        bytes
    }
}

/// Words, and the ASCII between them.
fn runs(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii())
}

/// Goes by the byte-order mark, then by an XML declaration, and else word by word.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    if let Some(error) = recognise::binary(&bytes) {
        return Err(Undecodable {
            text: String::new(),
            error,
        });
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let (mut decoded, malformed) = match marked.or_else(|| declared_in_xml(&bytes)) {
        Some(encoding) if encoding != UTF_8 && encoding != WINDOWS_1252 => {
            let (text, malformed) = encoding.decode_without_bom_handling(&bytes);
            let encoding = TextEncoding {
                encoding,
                ..TextEncoding::default()
            };
            let text = text.into_owned();
            (Decoded { text, encoding }, malformed)
        }
        // Tools and editors often leave a declaration of UTF-8 or Latin-1 on text that is the
        // other, and the bytes tell these two apart better than it does.
        declared => {
            let mut decoded = decode_words(bytes, marked.is_some());
            if declared == Some(WINDOWS_1252) {
                decoded.encoding.guessed.clear();
            }
            (decoded, false)
        }
    };
    decoded.encoding.byte_order_mark = marked.is_some();
    let (text, name) = (&decoded.text, decoded.encoding.name());
    let (at, message) = if malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        (
            at,
            format!("the file says that it is {name}, but here it is not"),
        )
    } else if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        let message = "this is a binary file, or UTF-16 without a byte-order mark";
        (at, message.to_owned())
    } else {
        return Ok(decoded);
    };
    Err(Undecodable {
        text: decoded.text,
        error: Remark::new(at..at, message).with_help("save the model as UTF-8 text"),
    })
}

fn decode_words(bytes: Vec<u8>, mut has_utf8: bool) -> Decoded {
    let mut encoding = TextEncoding::default();
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Decoded { text, encoding },
        Err(error) => error.into_bytes(),
    };
    let mut text = String::with_capacity(bytes.len());
    for run in runs(&bytes) {
        let (start, as_utf8) = (text.len(), std::str::from_utf8(run));
        match as_utf8 {
            Ok(word) => text += word,
            Err(_) => {
                text += &WINDOWS_1252.decode_without_bom_handling(run).0;
                encoding.guessed.push(start..text.len());
            }
        }
        if !run[0].is_ascii() {
            has_utf8 |= as_utf8.is_ok();
            let kinds = encoding.mixed_words.entry(text[start..].to_owned());
            kinds.or_default().push(as_utf8.is_err());
        }
    }
    if !has_utf8 {
        (encoding.encoding, encoding.mixed_words) = (WINDOWS_1252, FxHashMap::default());
    }
    Decoded { text, encoding }
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = std::str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    let (_, value) = declaration.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}

/// A warning on the first of `names` that holds something `guessed`. Another file, or `-e`, may
/// spell that name in earnest, and the two would then not meet.
pub(crate) fn guessed_name(
    text: &str,
    guessed: &[Span],
    names: impl IntoIterator<Item = Span>,
) -> Option<Warning> {
    let is_guessed = |name: &Span| {
        let next = guessed.get(guessed.partition_point(|word| word.end <= name.start));
        next.is_some_and(|word| word.start < name.end)
    };
    let span = names
        .into_iter()
        .filter(is_guessed)
        .min_by_key(|name| name.start)?;
    let name = show_name(text.get(span.clone())?.trim_matches('"'));
    let message = format!("this name is not UTF-8, and is read as Windows-1252: {name}");
    let help = "if that is not how you wrote it, it differs from the same name elsewhere. Save the \
                file as UTF-8, such as by `iconv -f ITS-ENCODING -t UTF-8`";
    Some(Warning::new(
        "guessed-encoding",
        Remark::new(span, message).with_help(help),
    ))
}
