import { type Context, Exporter, type OutputFile, Results, Tabular, Type } from 'sluice-pm/sdk';
import { bibtexOf } from './bibtex.js';
import { latexTable, markdownTable } from './text-tables.js';

const digits = Type.Integer({
  minimum: 0,
  maximum: 12,
  default: 3,
  description: 'The decimals of numbers that are not whole.',
});

@Exporter({
  id: 'latex-exporter',
  summary: 'Writes a table as a LaTeX tabular, to \\input in a paper.',
  keywords: ['paper', 'tex'],
  examples: ['read example.xes | inductive-miner noise={0,0.2} | evaluate | write table.tex'],
  format: 'latex',
  extensions: ['.tex'],
  inputs: { table: Tabular },
  params: { digits, booktabs: Type.Boolean({ default: false, description: 'Use the rules of the booktabs package.' }) },
})
export class LatexExporter {
  run({ table, digits, booktabs, file }: { table: Tabular; digits: number; booktabs: boolean; file: OutputFile }) {
    file.write(latexTable(table.toTable(), digits, booktabs));
  }
}

@Exporter({
  id: 'markdown-exporter',
  summary: 'Writes a table as Markdown.',
  examples: ['read example.xes | variants | write variants.md'],
  format: 'markdown',
  extensions: ['.md'],
  inputs: { table: Tabular },
  params: { digits },
})
export class MarkdownExporter {
  run({ table, digits, file }: { table: Tabular; digits: number; file: OutputFile }) {
    file.write(markdownTable(table.toTable(), digits));
  }
}

@Exporter({
  id: 'bibtex-exporter',
  summary: "Writes the papers that the chain's steps implement, as BibTeX.",
  keywords: ['cite', 'citation', 'references', 'bibliography'],
  examples: ['read example.xes | inductive-miner | align | write references.bib'],
  format: 'bibtex',
  extensions: ['.bib'],
  inputs: { results: Results },
})
export class BibtexExporter {
  run({ results, file }: { results: Results; file: OutputFile }, context: Context) {
    if (results.references.length === 0) context.warn('No step before this one names a paper, so the file is empty.');
    file.write(bibtexOf(results.references));
  }
}
