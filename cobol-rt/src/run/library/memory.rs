//! The routines that allocate and free memory.

use super::Call;

/// Stores the address in the argument `pointer`, which is NULL if there is no room. Tells whether there was.
pub(super) fn allocate(call: &mut Call, pointer: usize, size: usize) -> bool {
    let size = call.int(size);
    let address = call.run.allocate(size, crate::LOW_VALUES);
    call.first(pointer, 8).copy_from_slice(&address.to_ne_bytes());
    address != 0
}

/// Frees what the first argument points to, and tells whether it had been allocated.
pub(super) fn free(call: &mut Call) -> bool {
    let address = bytemuck::pod_read_unaligned::<u64>(call.first(0, 8));
    call.first(0, 8).fill(0);
    call.run.free(address)
}
