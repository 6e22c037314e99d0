//! Cuts the parts that are fetched on demand out of the compiled page and worker, and gives each its script.
//!
//! Usage: `bundler COMPILED_FOLDER SITE_FOLDER [--names]`. The flag keeps the functions' names, for debugging.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use walrus::{Module, ModuleConfig, RawCustomSection};
use wasm_bindgen_cli_support::Bindgen;
use wasm_split_cli_support::{Options, transform};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The modules that each part is made of, in the order of their linking. Parts that share code share modules.
type Parts = BTreeMap<String, Vec<String>>;

struct Bundler {
    compiled: PathBuf,
    site: PathBuf,
    keeps_names: bool,
}

fn main() -> Result<()> {
    let [_, compiled, site, flags @ ..] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("Usage: bundler COMPILED_FOLDER SITE_FOLDER [--names]".into());
    };
    let bundler = Bundler { compiled: compiled.into(), site: site.into(), keeps_names: flags == ["--names"] };
    bundler.page()?;
    bundler.worker()
}

impl Bundler {
    /// The page fetches its one part with the splitter's own loader.
    fn page(&self) -> Result<()> {
        let (scratch, parts) = self.split("app", Bindgen::new().web(true)?)?;
        fs::rename(scratch.join("app-loader.js"), self.site.join("app-loader.js"))?;
        for module in &parts["more_views"] {
            fs::write(self.site.join(format!("{module}.wasm")), self.module(&scratch, module)?)?;
        }
        Ok(fs::remove_dir_all(scratch)?)
    }

    /// Each part becomes one file, which holds its modules as custom sections, for `site/parts.js` to link.
    fn worker(&self) -> Result<()> {
        let (scratch, parts) = self.split("worker", Bindgen::new().no_modules(true)?)?;
        fs::create_dir(self.site.join("parts"))?;
        for (part, modules) in &parts {
            let mut file = Module::default();
            for name in modules {
                file.customs.add(RawCustomSection { name: name.clone(), data: self.module(&scratch, name)? });
            }
            file.emit_wasm_file(self.site.join(format!("parts/{part}.wasm")))?;
        }
        let loader = include_str!("../site/parts.js").replace("\"@PARTS@\"", &format!("{parts:?}"));
        let script = self.site.join("worker.js");
        fs::write(&script, loader + &fs::read_to_string(&script)?)?;
        Ok(fs::remove_dir_all(scratch)?)
    }

    /// Puts the program without its parts into the site, and gives the folder that holds those.
    fn split(&self, program: &str, bindgen: &mut Bindgen) -> Result<(PathBuf, Parts)> {
        let whole = fs::read(self.compiled.join(format!("{program}.wasm")))?;
        let (scratch, loader, script) =
            (self.site.join("scratch"), format!("./{program}-loader.js"), format!("./{program}.js"));
        let rest = scratch.join(format!("{program}.wasm"));
        let mut options = Options::new(&whole);
        (options.output_dir, options.main_out_path) = (&scratch, &rest);
        (options.link_name, options.main_module) = (&loader, &script);
        let parts = transform(options)?.prefetch_map.into_iter().collect();
        // The parts reach the rest through exports that no script uses.
        bindgen.input_path(&rest).keep_lld_exports(true).demangle(false).omit_default_module_path(false);
        bindgen.remove_name_section(!self.keeps_names).generate(&self.site)?;
        Ok((scratch, parts))
    }

    fn module(&self, folder: &Path, name: &str) -> Result<Vec<u8>> {
        let file = folder.join(format!("{name}.wasm"));
        Ok(ModuleConfig::new().generate_name_section(self.keeps_names).parse_file(file)?.emit_wasm())
    }
}
