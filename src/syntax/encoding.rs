//! Text as people save it: UTF-8, UTF-16, UTF-32, Shift_JIS, EUC-JP, ISO-2022-JP or Latin-1, with
//! any line ending. Everything after this module sees UTF-8 with `\n`.

use encoding_rs::{EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file.
pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = wide_text(&bytes).unwrap_or_else(|| match String::from_utf8(bytes) {
        Ok(text) if text.contains("\x1b$") => {
            strictly(ISO_2022_JP, text.as_bytes()).unwrap_or(text)
        }
        Ok(text) => text,
        Err(error) => legacy_text(error.as_bytes()),
    });
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}

/// UTF-16 and UTF-32, known by a byte-order mark or by the zero bytes of ASCII characters.
fn wide_text(bytes: &[u8]) -> Option<String> {
    let utf32 = |read: fn([u8; 4]) -> u32| {
        let character = |&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.as_chunks().0.iter().map(character).collect()
    };
    let utf16 = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0.into();
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Some(utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(utf16(UTF_16LE)),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(utf16(UTF_16BE)),
        _ => None,
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

/// The reading that looks most like Japanese, or else Western European text.
fn legacy_text(bytes: &[u8]) -> String {
    [SHIFT_JIS, EUC_JP]
        .into_iter()
        .filter_map(|encoding| strictly(encoding, bytes))
        .map(|text| (japanese_score(&text), text))
        .filter(|(score, _)| *score >= 0)
        .max_by_key(|(score, _)| *score)
        .map_or_else(|| WINDOWS_1252.decode(bytes).0.into(), |(_, text)| text)
}

/// EUC-JP misread as Shift_JIS is full of half-width katakana. Latin-1 misread gives those too, or
/// lone ideographs in the middle of Latin words.
fn japanese_score(text: &str) -> i64 {
    let mut previous = ' ';
    let mut score = 0;
    for character in text.chars() {
        score += match character {
            '\0'..='\x7f' => 0,
            '\u{3000}'..='\u{30ff}' => 3,
            '\u{ff61}'..='\u{ff9f}' if previous.is_ascii() => -1,
            '\u{ff61}'..='\u{ff9f}' => 0,
            '\u{e000}'..='\u{f8ff}' => -3,
            '\u{4e00}'..='\u{9fff}' if previous.is_ascii_alphabetic() => -1,
            _ => 2,
        };
        previous = character;
    }
    score
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn japanese_text_is_read_in_every_encoding() {
        // In Shift_JIS the second bytes of 表, 能 and ソ are backslashes.
        for text in ["print(\"表\")$ // 可能\n", "/* ソート */", "\"多項式の因数分解\";"]
        {
            for encoding in [SHIFT_JIS, EUC_JP, ISO_2022_JP, encoding_rs::UTF_8] {
                assert_eq!(decode(encoding.encode(text).0.into()), text, "{}", encoding.name());
            }
        }
    }

    #[test]
    fn marks_and_line_endings_disappear() {
        assert_eq!(decode(b"\xef\xbb\xbf1;\r\n2;\r3;\x1a".to_vec()), "1;\n2;\n3;");
        for text in ["\u{feff}1;\r\n", "1;\n"] {
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), "1;\n");
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), "1;\n");
        }
    }

    #[test]
    fn latin_1_is_not_taken_for_japanese() {
        assert_eq!(decode(b"\"Gr\xf6bner, Faug\xe8re\"".to_vec()), "\"Gröbner, Faugère\"");
        assert_eq!(decode(b"2\xd7x".to_vec()), "2×x");
    }
}
