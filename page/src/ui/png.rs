//! An SVG figure as a PNG file.

use js_sys::{Array, Promise};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement, Url};

/// A figure 500 pixels wide then prints at over 300 dots an inch across two columns.
const MAGNIFICATION: u32 = 5;

pub async fn png(svg: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type("image/svg+xml");
    let source = Blob::new_with_str_sequence_and_options(&Array::of1(&svg.into()), &options)?;
    let (image, address) = (HtmlImageElement::new()?, Url::create_object_url_with_blob(&source)?);
    image.set_src(&address);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&address)?;
    decoded?;

    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(MAGNIFICATION * image.natural_width());
    canvas.set_height(MAGNIFICATION * image.natural_height());
    let pen: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    let (width, height) = (canvas.width().into(), canvas.height().into());
    pen.set_fill_style_str("white");
    pen.fill_rect(0.0, 0.0, width, height);
    pen.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    let encoded = Promise::new(&mut |done, failed| {
        _ = canvas.to_blob(&done).map_err(|error| failed.call1(&JsValue::NULL, &error));
    });
    JsFuture::from(encoded).await?.dyn_into()
}
