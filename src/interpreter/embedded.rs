//! The library and the examples, which are part of the binary.

use std::sync::LazyLock;

use include_dir::{Dir, DirEntry, include_dir};

/// The path of a file within its folder, and its text.
type EmbeddedFile = (&'static str, &'static str);

/// The files under `lib/`, sorted.
pub static LIBRARY: LazyLock<Vec<EmbeddedFile>> = LazyLock::new(|| {
    static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");
    files(&FOLDER)
});

/// The scripts under `examples/`, sorted.
pub static EXAMPLES: LazyLock<Vec<EmbeddedFile>> = LazyLock::new(|| {
    static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");
    files(&FOLDER).into_iter().filter(|file| file.0.ends_with(".rr")).collect()
});

fn files(folder: &'static Dir) -> Vec<EmbeddedFile> {
    let within = |entry: &'static DirEntry| match entry {
        DirEntry::Dir(inner) => files(inner),
        DirEntry::File(file) => Vec::from_iter(file.path().to_str().zip(file.contents_utf8())),
    };
    folder.entries().iter().flat_map(within).collect()
}
