//! Serves `pkg/` on loopback, as a static host would.

use std::fs::File;
use std::path::{Component, Path};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response, Server};

use crate::shell::{root, say};

pub fn serve(port: u16) -> Result<()> {
    let server = Server::http(("127.0.0.1", port))
        .map_err(|error| anyhow!("can't listen on port {port} ({error}); choose another with --port"))?;
    say(&format!("Foothold is at http://{}/ (Ctrl-C stops it)", server.server_addr()));
    answer_requests(&server, &root().join("pkg"));
    Ok(())
}

fn answer_requests(server: &Server, folder: &Path) {
    for request in server.incoming_requests() {
        let path = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
        let path = Path::new(if path.is_empty() { "index.html" } else { path }).to_owned();
        let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
        let file = Some(folder.join(&path)).filter(|file| stays_inside && file.is_file());
        // A browser that hangs up is no reason to stop serving.
        let _ = match file.and_then(|file| File::open(file).ok()) {
            Some(file) => request.respond(Response::from_file(file).with_header(content_type(&path))),
            None => request.respond(Response::empty(404)),
        };
    }
}

fn content_type(path: &Path) -> Header {
    let kind = match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("wasm") => "application/wasm",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    Header::from_bytes("Content-Type", kind).expect("a fixed header")
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};

    use super::*;

    #[test]
    fn serves_its_folder_and_nothing_above_it() {
        let server = Server::http("127.0.0.1:0").unwrap();
        let address = server.server_addr().to_ip().unwrap();
        std::thread::spawn(move || answer_requests(&server, &root().join("styles")));
        let get = |path: &str| {
            let (mut stream, mut response) = (std::net::TcpStream::connect(address).unwrap(), String::new());
            write!(stream, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
            stream.read_to_string(&mut response).unwrap();
            response
        };
        let found = get("/base.css?fresh");
        assert!(
            found.contains(" 200 ") && found.contains("text/css") && found.contains("--leader"),
            "{found}"
        );
        for path in ["/missing.css", "/../index.html"] {
            assert!(get(path).lines().next().unwrap().contains(" 404 "), "{path}");
        }
    }
}
