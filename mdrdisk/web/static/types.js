// The shapes of what the server sends. Only the type checker reads this file.

/**
 * A note or an error as data. A value may be another one.
 * @typedef {{code: string, values: Record<string, unknown>, file: string}} Coded
 */

/** @typedef {{cause: string, remedy?: string, stale?: boolean} & Partial<Coded>} Refusal */
/** @typedef {{notes: string[], coded_notes: Coded[], grave: string[], gone: string[]}} Told */

/** @typedef {[path: string, file: File]} Upload */
/** @typedef {Upload[] | Promise<Upload[]>} Uploads */

/** @typedef {{disk: string, version: string, song: number, model: string}} SongAddress */
/** @typedef {{disk: string, version: string, song: number | string}} SongsAddress as in "1,3" */

/**
 * @typedef {object} Drive
 * @property {string} key
 * @property {string} title
 * @property {number | null} size
 * @property {number | null} free
 * @property {boolean} isFloppy
 * @property {Refusal | null} problem why no disks should be put on it
 */

/** @typedef {{name: string, maker: string, is_folder: boolean}} Model */
/** @typedef {{code: string, message: string, repairable: boolean}} Problem */

/**
 * @typedef {object} Setup
 * @property {string} place
 * @property {boolean} isFolder
 * @property {{kind: string, name: string, is_folder: boolean}[]} kinds
 * @property {string} system as Python names it
 * @property {Model[]} mine
 * @property {string[]} imageEndings
 * @property {number} uploadBytes
 * @property {number} uploadFiles
 */

/**
 * A disk in the list. It has only its names until it has come into sight.
 * @typedef {object} Glimpse
 * @property {string} name
 * @property {string} label
 * @property {string} [instrument]
 * @property {number} [songs]
 * @property {number} [free]
 * @property {number} [total]
 * @property {boolean} [error] it cannot be read
 * @property {number} [problems] once it has been checked
 */

/**
 * @typedef {object} Song
 * @property {number} number
 * @property {string} title
 * @property {string} file
 * @property {string} standard
 * @property {number | null} seconds
 * @property {string} damage
 * @property {boolean} protected
 * @property {boolean} settings
 * @property {boolean} performance
 */

/**
 * @typedef {object} Disk
 * @property {string} name
 * @property {string} label its name, as it is shown
 * @property {Steps} steps
 * @property {boolean} stays it cannot be renamed or deleted
 * @property {string} version it changes whenever the disk does
 * @property {string} instrument
 * @property {string} model the one among the owner's that plays it, if any
 * @property {string} size
 * @property {number} capacity
 * @property {number} counted the songs that take one of its `capacity` of places
 * @property {string[]} remarks
 * @property {boolean} slots its songs keep their numbers
 * @property {number} free
 * @property {number} total
 * @property {Song[]} songs
 * @property {string[]} others
 * @property {Problem[]} problems
 */

/** @typedef {{id: string, verb: string, names: string[]}} Step */
/** @typedef {{undo: Step | null, redo: Step | null}} Steps */
/** @typedef {{name: string, label: string, steps: Steps, stays: boolean}} Outline */

/**
 * A disk that is gone, or cannot be read, has only an outline.
 * @typedef {Told & {disk: Disk | null, outline?: Outline, done?: string[]}} Changed
 */

/**
 * @typedef {object} AddedSong
 * @property {number} number
 * @property {string} title
 * @property {number} origin its place among the songs that were offered
 * @property {string[]} notes
 * @property {string[]} grave the losses and the warnings among them
 * @property {boolean} isArranged
 * @property {string} [assign] the page adds this and the next
 * @property {string} [asIs]
 */

/**
 * @typedef {object} Additions
 * @property {string} offer the key of the songs that were offered
 * @property {string} model
 * @property {boolean} hasParts
 * @property {AddedSong[]} added
 * @property {number[]} leftOver the origins of those that did not fit
 * @property {Refusal[]} skipped
 */

/** @typedef {Changed & Additions} Added no new disk is made for nothing */

/**
 * @typedef {object} SharedOut
 * @property {{channel: number, voice: string, place: string}[]} parts
 * @property {string[]} places those that can be chosen
 * @property {Record<string, string>} names of the places
 */

/** @typedef {{disk: string, label: string, number: number, title: string}} Match */
/** @typedef {{file: string, whole: boolean, reason: string | null}} RecoveredFile */

/** @typedef {{name: string, shown: string, titles: string[], numbers: number[]}} PackedDisk */
/** @typedef {Told & {disks: PackedDisk[], already: number, isFolders: boolean, skipped: Refusal[]}} Packed */
/** @typedef {{emulator: string, disks: number, model: string}} Survey */

/** @typedef {[start: number, end: number, key: number, channel: number]} Stroke */
/** @typedef {Told & {listening: string, seconds: number}} Listening */

/**
 * @typedef {object} Section
 * @property {string} button the one that is selected
 * @property {Record<string, string | number>} buttons the voice or the rhythm behind each
 * @property {number} volume
 * @property {string | null} [voice_name]
 */

/** @typedef {"upper1" | "upper2" | "lower1" | "lower2" | "lead" | "pedal1" | "pedal2"} Part */
/** @typedef {"upper_flutes" | "lower_flutes"} FlutesName */
/** @typedef {{on: boolean} & Record<`ft${string}`, number>} Flutes */
/** @typedef {Record<Part | "rhythm", Section> & Record<FlutesName, Flutes>} Sections */
/** @typedef {Sections & {tempo: number}} Registration */

/**
 * @typedef {object} Pattern
 * @property {string} name
 * @property {number} hits
 * @property {number} beats
 * @property {(string | number)[]} track each one's drum
 * @property {string[][]} bar each one's hits, as tick:track:accent
 */

/**
 * What each request is answered with.
 * @typedef {object} Answers
 * @property {Added} add
 * @property {Added} add_to_new
 * @property {object} cancel
 * @property {object} choose
 * @property {{offer: string}} collection
 * @property {Added} copy
 * @property {Changed} delete_disk
 * @property {{disk: Disk}} disk
 * @property {{disks: Glimpse[], deleted: Outline[]}} disks
 * @property {{drives: Drive[]}} drives
 * @property {{songs: number}} erased
 * @property {{models: Model[]}} forget
 * @property {Glimpse} glimpse
 * @property {{problems: number}} health
 * @property {{busy: boolean}} here
 * @property {{done?: number, total?: number, cancelled?: boolean, result?: unknown}} job
 * @property {Listening} listen
 * @property {{models: Model[]}} models
 * @property {Changed} move
 * @property {Changed & {disk: Disk}} new
 * @property {Outline} outline
 * @property {{job: string}} pack
 * @property {SharedOut} parts
 * @property {{job: string}} put
 * @property {{busy: boolean}} quit
 * @property {{job: string, command: string}} read
 * @property {Added} rearrange
 * @property {{job: string}} record
 * @property {{files: RecoveredFile[]}} recover
 * @property {Changed & {songs: number, skipped: Refusal[]}} recover_to_disk
 * @property {{models: Model[]}} remember
 * @property {Changed} remove
 * @property {Changed & {title: string}} rename
 * @property {Changed} rename_disk
 * @property {Changed} repair
 * @property {{keys: Stroke[]}} roll
 * @property {{matches: Match[], total: number}} search
 * @property {{settings: {model: string, registrations: Registration[], patterns: Pattern[]}}} settings
 * @property {Setup} setup
 * @property {Survey} survey
 * @property {{disks: string[], skipped: Refusal[]}} take_in
 * @property {Changed} undo
 * @property {{version: string}} version
 */

export {};
