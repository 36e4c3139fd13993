//! One worker. Dropping the channel ends the worker, whatever it is doing.

use gloo_events::EventListener;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::browser::{describe, release_url};
use crate::worker::{Reply, unpack};

pub struct Channel {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Channel {
    /// Starts one of the programs in `src/bin`.
    pub(crate) fn open<T: DeserializeOwned>(
        program: &str,
        on_reply: impl Fn(Reply<T>, Vec<Vec<u8>>) + Clone + 'static,
    ) -> Result<Self, String> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        options.set_name(program);
        let worker = Worker::new_with_options(&release_url("worker.js"), &options)
            .map_err(|error| describe(&error))?;
        let on_error = on_reply.clone();
        let errors = EventListener::new(&worker, "error", move |_| {
            on_error(Reply::Crashed("its code could not be loaded".into()), Vec::new())
        });
        let messages = EventListener::new(&worker, "message", move |event| {
            match unpack(&event.unchecked_ref::<MessageEvent>().data()) {
                Ok((reply, attachments)) => on_reply(reply, attachments),
                Err(cause) => on_reply(Reply::Crashed(cause), Vec::new()),
            }
        });
        let channel = Self { worker, _listeners: [errors, messages] };
        // Sharing the page's compiled code makes a new worker quick to start, and already optimised.
        // Where the browser can't pass it on, the worker compiles its own.
        let compiled = if program == "app" { wasm_bindgen::module() } else { JsValue::NULL };
        channel.send(&compiled).or_else(|_| channel.send(&JsValue::NULL)).map(|()| channel)
    }

    pub fn send(&self, message: &JsValue) -> Result<(), String> {
        self.worker.post_message(message).map_err(|error| describe(&error))
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
