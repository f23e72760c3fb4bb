//! The part that the other ranks of a cluster take in a call of rank 0.

use std::sync::Arc;

use super::packed_call::PackedCall;
use super::pmap::Mapping;
use crate::context::Context;
use crate::interpreter::stack;

/// On a rank other than 0: takes part in the call that `description` stands for. If that fails, rank 0
/// will meet the error itself.
#[cfg_attr(not(feature = "mpi"), expect(dead_code))]
pub fn join(description: &[u8], context: Context) {
    let Ok(Some(packed)) = postcard::from_bytes::<Option<PackedCall>>(description) else { return };
    if packed.is_mapped {
        return drop(Mapping::new(&packed).work_on_unclaimed(&context));
    }
    stack::with_large_stack(|| {
        let interpreter = packed.interpreter(Arc::default(), context.in_scope(packed.key()));
        drop(interpreter.and_then(|mut interpreter| packed.run(&mut interpreter, None)));
    });
}
