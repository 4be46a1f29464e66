// What the window takes from the scripts of the HTML report.

interface Column {
  Header: string;
  Cells: string[];
  Longest: string;
}

interface Grid {
  Name: string;
  Rows: number;
  Columns: Column[];
  Marked?: boolean;
  Marks?: number[][];
  Observations?: number[];
}

interface Data {
  Points: { ID: string; At?: number[] }[];
  Marks: number[][];
  Classes: string;
  Looks: { Status: string }[];
  Size: { X: number; Y: number };
  Tables: Grid[];
  Stages?: { Name: string; Story: string[] }[];
}

declare const data: Data;
declare const rowHeight: number;
declare function byId(id: string): HTMLElement;
declare function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes?: Record<string, string | number | boolean>, ...children: (Node | string)[]): HTMLElementTagNameMap[Tag];

declare class NetworkMap {
  constructor(canvas: HTMLElement, marks: number[][], onPick: (table: string, row: number) => void);
  marks: number[][];
  found: number[];
  showStage(stage: number): void;
  select(marks: number[], reveal: boolean): void;
  zoom(factor: number): void;
  fit(): void;
}

declare class TableView {
  constructor(onSelect: (marks: number[]) => void);
  scroller: HTMLElement;
  table: HTMLTableElement;
  grids: Grid[];
  grid: Grid;
  query: string;
  sorting?: { column: Column; sign: number };
  rows: number[];
  selected?: number;
  offer(grids: Grid[]): void;
  open(name?: string): void;
  arrange(): void;
  writeHeader(): void;
  writeRows(changed: boolean): void;
  row(row: number): HTMLElement;
  reveal(row: number): void;
  filter(query: string, points: number[]): void;
  refit(): void;
}
