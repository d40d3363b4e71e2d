import * as vscode from 'vscode';
import type { Range } from '../core/bytes/range';
import { clampSelection, cursorAt, selectedRanges, type Selection } from '../core/bytes/selection';
import { messageOf } from '../core/errors';
import { ABIS } from '../core/types/abi';
import { seal, unseal } from '../protocol';
import type { AppliedType, Envelope, Focus, GridSettings, ToHost, ToView, ViewAction, ViewCommand } from '../protocol';
import { exportPicked } from './commands/export';
import { withBytes } from './commands/type-request';
import type { BinaryDocument } from './document';
import { reportFailure } from './failure';
import { openDeclaration } from './headers/declaration';
import { OpenQuestions } from './questions';
import type { Services } from './services';
import { gridSettingsOf } from './setting-values';

export type CommandRunner = (command: ViewCommand, editor: Editor) => Promise<void>;

/** One view of a document: a webview panel, and where the user is in it. */
export class Editor {
  settings: GridSettings;
  private reported: Focus = { selection: cursorAt(0), pane: 'hex' };
  /** Whether a page has asked for the state. A hidden webview is destroyed, and asks again when it is shown. */
  private ready = false;
  private closed = false;
  private readonly questions: OpenQuestions;
  private watch?: vscode.Disposable;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(
    readonly document: BinaryDocument,
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
    private readonly run: CommandRunner,
  ) {
    this.questions = new OpenQuestions(
      services,
      (message) => this.post(message),
      () => document.description,
    );
    this.settings = this.readSettings();
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((envelope: Envelope) => this.receive(envelope).catch(reportFailure)),
      panel.onDidChangeViewState(() => this.followVisibility()),
      document.onDidChange(() => this.announce({ kind: 'document', document: document.state })),
      document.onDidChangeTypes(() => this.showTypes()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!event.affectsConfiguration('binlens', document.uri)) return;
        this.settings = this.readSettings();
        this.announce({ kind: 'settings', settings: this.settings });
      }),
      this.changed,
    );
    panel.onDidDispose(() => {
      this.closed = true;
      this.questions.cancelAll();
      this.watch?.dispose();
      listeners.dispose();
    });
    this.followVisibility();
  }

  get focus(): Focus {
    return { ...this.reported, selection: clampSelection(this.reported.selection, this.document.state.size) };
  }

  get selectedRanges(): Range[] {
    return selectedRanges(this.focus.selection, this.document.state.size);
  }

  /** The applied type that a command acts on: the one in the type bar if it is of that kind, else the first that is. */
  applied(kind?: 'struct' | 'array'): AppliedType | undefined {
    const kindOf = ({ type }: AppliedType) => (type.kind === 'record' || type.kind === 'stream' ? 'struct' : 'array');
    const fitting = this.document.types.applied.filter((applied) => !kind || kindOf(applied) === kind);
    return fitting.find(({ id }) => id === this.reported.appliedId) ?? fitting.at(0);
  }

  /** Selects and scrolls there; `focus` also gives the grid the keyboard. */
  select(selection: Selection, focus: boolean): void {
    this.reported = { ...this.reported, selection };
    this.announce({ kind: 'select', selection, focus });
  }

  /** `active` is the applied type that this editor turns to. */
  showTypes(active?: number): void {
    if (active !== undefined) this.reported = { ...this.reported, appliedId: active };
    this.announce({ kind: 'types', applied: this.document.types.applied, active });
  }

  /** Has the page carry out one of its own commands. */
  act(action: ViewAction): void {
    this.post({ kind: 'action', action });
  }

  private async receive(envelope: Envelope): Promise<void> {
    const message = unseal<ToHost>(envelope);
    switch (message.kind) {
      case 'ready':
        this.ready = true;
        this.questions.cancelAll();
        this.post({ kind: 'settings', settings: this.settings });
        this.post({ kind: 'document', document: this.document.state });
        return this.showTypes();
      case 'read':
        return this.answer(message);
      case 'ask':
        return this.questions.ask(message);
      case 'cancel':
        return this.questions.cancel(message.id);
      case 'retarget':
        return this.retarget(message);
      case 'openDeclaration':
        return openDeclaration(message.location);
      case 'focus':
        this.reported = message.focus;
        return this.changed.fire();
      case 'place':
        return this.place(message);
      case 'export':
        return exportPicked(message, this, this.services);
      case 'command':
        return this.run(message.command, this);
      case 'copyText':
        return vscode.env.clipboard.writeText(message.text);
    }
  }

  private async answer({ id, revision, range }: Extract<ToHost, { kind: 'read' }>): Promise<void> {
    try {
      this.post({ kind: 'bytes', id, bytes: await this.document.read(revision, range) });
    } catch (error) {
      this.post({ kind: 'failed', id, message: messageOf(error) });
    }
  }

  private place({ appliedId, placement }: Extract<ToHost, { kind: 'place' }>): void {
    try {
      this.document.types.change(appliedId, { placement });
    } catch (error) {
      // The page's boxes already hold the place that was refused.
      this.showTypes();
      throw error;
    }
  }

  private async retarget({ appliedId, target: { abi, pack } }: Extract<ToHost, { kind: 'retarget' }>): Promise<void> {
    const { types } = this.document;
    const find = () => types.applied.find(({ id }) => id === appliedId);
    const before = find()?.choice;
    if (!before) return;
    const choice = { ...before, abi, pack };
    try {
      const type = withBytes(await this.services.types.resolve(choice));
      const now = find();
      if (now?.choice.spelling !== choice.spelling || now.choice.header !== choice.header) return;
      // Another packing is no reason to undo a byte order that the user chose.
      const order = abi === now.choice.abi ? now.placement.order : ABIS[abi].order;
      types.change(appliedId, { choice, type, placement: { ...now.placement, order } });
    } catch (error) {
      // The page's list has already moved to the target that was refused.
      this.showTypes();
      throw error;
    }
  }

  /** A file is watched only while it can be seen, and looked at again as soon as it is. */
  private followVisibility(): void {
    if (this.panel.visible) this.watch ??= this.document.watch();
    else {
      this.watch?.dispose();
      this.watch = undefined;
      this.questions.cancelAll();
    }
    this.changed.fire();
  }

  private readSettings(): GridSettings {
    return gridSettingsOf(vscode.workspace.getConfiguration('binlens', this.document.uri));
  }

  private announce(message: ToView): void {
    this.post(message);
    this.changed.fire();
  }

  private post(message: ToView): void {
    if (this.ready && !this.closed) void this.panel.webview.postMessage(seal(message));
  }
}
