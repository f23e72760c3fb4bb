//! The functions of Risa/Asir that are left out on purpose. Calling one says so.

const WINDOWS: &str = "open_canvas clear_canvas draw_obj draw_string conplot polarplot plotover \
    memory_plot ifplotD ifplotQ ifplotB ineqnD ineqnQ ineqnB ineqnandD ineqnorD ineqnxorD \
    conplotD conplotQ conplotB itvifplot objcp drawcircle arrayplot";
const SOCKETS: &str = "try_connect try_accept try_bind_listen generate_port register_server \
    rpc rpc0 rpcrecv";

/// Why there is no function of this name, if that is on purpose.
pub fn reason(name: &str) -> Option<&'static str> {
    let is_among = |names: &str| names.split(' ').any(|other| other == name);
    if is_among(WINDOWS) {
        Some("rasir opens no X11 windows; plot and ifplot draw in the terminal or into a file")
    } else if is_among(SOCKETS) || name.starts_with("ox_") && name != "ox_getenv" {
        Some("rasir opens no sockets, and so talks to no external OpenXM server")
    } else {
        None
    }
}
