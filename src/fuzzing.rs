//! What the targets under `fuzz/` do with their input. No input may make these panic.
//!
//! The tests below run them on seeded mutations, so that they are exercised without libFuzzer too.

use std::sync::Arc;

use crate::context::Context;
use crate::interpreter::value::{from_bytes, sealed, to_bytes};
use crate::interpreter::{Console, Interpreter, stack};
use crate::syntax::{NoIncludes, Preprocessor, SourceFile, Span, Statements, Unit, decode};

struct Silent;

impl Console for Silent {
    fn write(&self, _: &[u8]) -> std::io::Result<()> {
        Ok(())
    }

    fn note(&self, _: &str) {}
}

fn unit(bytes: &[u8]) -> Unit {
    Preprocessor::default().run(SourceFile::unsaved("input", decode(bytes.to_vec())), &NoIncludes)
}

/// Every character of the output leads back to a line of the input.
pub fn preprocessor(bytes: &[u8]) {
    stack::with_large_stack(|| {
        let unit = unit(bytes);
        for (start, character) in unit.text.char_indices().take(2000) {
            let location = unit.locate(Span { start, end: start + character.len_utf8() });
            assert!(unit.file.text.contains(location.split_line().1));
        }
    });
}

/// Text parses, or gets an error that can be shown.
pub fn parser(bytes: &[u8]) {
    stack::with_large_stack(|| {
        for error in Statements::new(&unit(bytes)).filter_map(Result::err) {
            assert!(crate::interpreter::report::render_plain(&error.into()).contains("--> input:"));
        }
    });
}

/// Bytes are read as a whole file, and as a body with a valid checksum. What loads must survive
/// being saved and loaded again.
pub fn bload(bytes: &[u8]) {
    stack::with_large_stack(|| {
        let session = &mut Interpreter::new(&[], Arc::new(Silent), Context::default());
        for file in [bytes.to_vec(), sealed(bytes)] {
            if let Ok(value) = from_bytes(session, "input", &file) {
                let again =
                    to_bytes(session, &value).and_then(|file| from_bytes(session, "copy", &file));
                assert!(
                    again.and_then(|again| again.compare(&value)).is_ok_and(|order| order.is_eq())
                );
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const SCRIPT: &str = "#define F(a,...) #a a##1 __VA_ARGS__\n#if defined(F) && 1/1 ? 2 : 0\n#else\n#endif\n\
        def f(A) \"h\\n\" { for (;A<2;A++) if (!A) return [A,-x²|B]; else do A->b[0]*=<<1,2>>$ while (0); }\n\
        /* 表 */ F(1,2) f(1.5e3|k='a b') ? 0x1f : 3*x^2+y−1/2*z+4; “s”; // end\n";

    /// `seed` with some bytes replaced, inserted, removed or copied from elsewhere in it.
    fn mutations(seed: &'static [u8]) -> impl Strategy<Value = Vec<u8>> {
        prop::collection::vec(any::<(u8, usize, usize, u8)>(), 1..5).prop_map(move |edits| {
            let mut bytes = seed.to_vec();
            for (kind, at, from, byte) in edits {
                let (at, copied) = (at % bytes.len(), bytes[from % bytes.len()]);
                match kind % 4 {
                    0 => bytes[at] = byte,
                    1 => bytes[at] = copied,
                    2 => bytes.insert(at, copied),
                    _ => drop(bytes.remove(at)),
                }
            }
            bytes
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(1500))]

        #[test]
        fn damaged_scripts_get_errors(bytes in mutations(SCRIPT.as_bytes())) {
            super::preprocessor(&bytes);
            super::parser(&bytes);
        }

        #[test]
        fn damaged_values_get_errors(bytes in mutations({
            let file = include_bytes!("../tests/data/version1.bin");
            &file[20..file.len() - 4]
        })) {
            super::bload(&bytes);
        }
    }
}
