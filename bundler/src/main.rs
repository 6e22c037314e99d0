//! Cuts the parts that are fetched on demand out of a compiled program, and gives the rest its script.
//!
//! Usage: `netkin-bundler app|worker COMPILED_FOLDER SITE_FOLDER`

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, program, compiled, site] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("Usage: netkin-bundler app|worker COMPILED_FOLDER SITE_FOLDER".into());
    };
    let (site, is_worker) = (Path::new(site), program == "worker");
    let whole = fs::read(Path::new(compiled).join(format!("{program}.wasm")))?;
    let (parts, rest) = (site.join(format!("{program}-parts")), site.join(format!("{program}.wasm")));
    let (loader, from_loader) = (format!("./{program}-parts/loader.js"), format!("../{program}.js"));

    let mut options = Options::new(&whole);
    (options.output_dir, options.main_out_path) = (&parts, &rest);
    (options.link_name, options.main_module) = (&loader, &from_loader);
    // The splitter takes the loader's name as a path from the parts, and the program takes it as one from the site.
    fs::create_dir_all(parts.join(&loader).with_file_name(""))?;
    let files_of_parts: BTreeMap<_, _> = transform(options)?.prefetch_map.into_iter().collect();
    if !is_worker {
        fs::rename(parts.join(&loader), site.join(&loader))?;
    }
    fs::remove_dir_all(parts.join(&loader).with_file_name(""))?;

    let mut bindgen = Bindgen::new();
    let bindgen = if is_worker { bindgen.no_modules(true)? } else { bindgen.web(true)? };
    // The parts call into the rest through exports that no script uses.
    bindgen.input_path(&rest).keep_lld_exports(true).demangle(false).omit_default_module_path(false).generate(site)?;
    fs::remove_file(rest)?;

    if is_worker {
        let (script, loader) = (site.join("worker.js"), include_str!("../../site/parts.js"));
        let loader = loader.replace("\"@PARTS@\"", &format!("{files_of_parts:?}"));
        fs::write(&script, loader + &fs::read_to_string(&script)?)?;
    }
    Ok(())
}
