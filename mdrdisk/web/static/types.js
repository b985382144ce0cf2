// The shapes of the server's answers. web/shapes.py explains them, and
// scripts/make_types.py writes this file. Only the type checker reads it.

/**
 * @typedef {object} Nothing
 */

/**
 * @typedef {object} Coded
 * @property {string} code
 * @property {Record<string, unknown>} values
 * @property {string} file
 */

/**
 * @typedef {object} Refusal
 * @property {string} cause
 * @property {string} [remedy]
 * @property {string} [code]
 * @property {Record<string, unknown>} [values]
 * @property {string} [file]
 * @property {Coded | null} [coded_remedy]
 * @property {boolean} [stale]
 */

/**
 * @typedef {object} Refused
 * @property {Refusal} error
 */

/**
 * @typedef {object} Told
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 */

/**
 * @typedef {object} Presence
 * @property {boolean} busy
 */

/**
 * @typedef {object} Action
 * @property {string} request
 * @property {Record<string, string>} values
 */

/**
 * @typedef {object} JobState
 * @property {number} [done]
 * @property {number} [total]
 * @property {boolean} [cancelled]
 * @property {unknown} [result]
 */

/**
 * @typedef {object} Model
 * @property {string} name
 * @property {string} maker
 * @property {string} family
 * @property {boolean} is_folder
 */

/**
 * @typedef {object} Models
 * @property {Model[]} models
 */

/**
 * @typedef {object} ModelsFound
 * @property {Model[]} models
 * @property {string} meant
 * @property {string} unknown
 */

/**
 * @typedef {object} Kind
 * @property {string} kind
 * @property {string} name
 * @property {boolean} is_folder
 */

/**
 * @typedef {object} Setup
 * @property {string} place
 * @property {boolean} isFolder
 * @property {boolean} isStick
 * @property {string} system
 * @property {Kind[]} kinds
 * @property {Model[]} mine
 * @property {string[]} imageEndings
 * @property {number} uploadBytes
 * @property {number} uploadFiles
 * @property {Action[]} running
 */

/**
 * @typedef {object} Drive
 * @property {string} key
 * @property {string} title
 * @property {number | null} size
 * @property {number | null} free
 * @property {boolean} isFloppy
 * @property {boolean} isStick
 * @property {Refusal | null} problem
 */

/**
 * @typedef {object} Drives
 * @property {Drive[]} drives
 */

/**
 * @typedef {object} Command
 * @property {string} command
 */

/**
 * @typedef {object} Step
 * @property {string} id
 * @property {string} verb
 * @property {string[]} names
 */

/**
 * @typedef {object} Steps
 * @property {Step | null} undo
 * @property {Step | null} redo
 */

/**
 * @typedef {object} Outline
 * @property {string} name
 * @property {string} label
 * @property {Steps} steps
 * @property {boolean} stays
 */

/**
 * @typedef {object} Glimpse
 * @property {string} name
 * @property {string} label
 * @property {string} [album]
 * @property {string} [instrument]
 * @property {number} [songs]
 * @property {number} [free]
 * @property {number} [total]
 * @property {boolean} [error]
 * @property {number} [problems]
 */

/**
 * @typedef {object} Listing
 * @property {number} listing
 */

/**
 * @typedef {object} Shelf
 * @property {number} listing
 * @property {Glimpse[]} disks
 * @property {Outline[]} deleted
 * @property {number} allDeleted
 */

/**
 * @typedef {object} Health
 * @property {number} problems
 */

/**
 * @typedef {object} Version
 * @property {string} version
 */

/**
 * @typedef {object} Match
 * @property {string} disk
 * @property {string} label
 * @property {number | null} number
 * @property {string} album
 * @property {string} title
 * @property {number} bytes
 */

/**
 * @typedef {object} Matches
 * @property {Match[]} matches
 * @property {number} total
 */

/**
 * @typedef {object} Song
 * @property {string} id
 * @property {string} digest
 * @property {number} number
 * @property {string} title
 * @property {string} file
 * @property {number} bytes
 * @property {string} standard
 * @property {number | null} seconds
 * @property {string} damage
 * @property {boolean} protected
 * @property {boolean} settings
 * @property {boolean} performance
 */

/**
 * @typedef {object} Problem
 * @property {string} code
 * @property {string} message
 * @property {boolean} repairable
 */

/**
 * @typedef {object} AddedSong
 * @property {string} song
 * @property {string[]} notes
 * @property {string[]} grave
 * @property {string} model
 * @property {boolean} hasParts
 * @property {boolean} isArranged
 * @property {string} assign
 * @property {boolean} asIs
 */

/**
 * @typedef {object} Twin
 * @property {string} name
 * @property {string} song
 */

/**
 * @typedef {object} Additions
 * @property {AddedSong[]} songs
 * @property {string[]} leftOver
 * @property {Twin[]} twins
 * @property {string[]} unusable
 */

/**
 * @typedef {object} Sectors
 * @property {string} marks
 * @property {number} perTrack
 */

/**
 * @typedef {object} Disk
 * @property {string} name
 * @property {string} label
 * @property {Steps} steps
 * @property {boolean} stays
 * @property {number} serial
 * @property {string} version
 * @property {string} seen
 * @property {string} instrument
 * @property {string} model
 * @property {string} size
 * @property {number} capacity
 * @property {number} counted
 * @property {string} album
 * @property {boolean} takesAlbum
 * @property {boolean} isCapture
 * @property {string[]} remarks
 * @property {boolean} slots
 * @property {number} free
 * @property {number} total
 * @property {Song[]} songs
 * @property {string[]} others
 * @property {Problem[]} problems
 * @property {Sectors | null} sectors
 * @property {Additions} additions
 */

/**
 * @typedef {object} OneDisk
 * @property {Disk} disk
 */

/**
 * @typedef {object} Changed
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 */

/**
 * @typedef {object} Moved
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {boolean} hasMoved
 */

/**
 * @typedef {object} Undone
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {Step} step
 * @property {boolean} hasOthers
 */

/**
 * @typedef {object} Added
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {string[]} added
 * @property {boolean} isJoined
 * @property {Told} onSongs
 * @property {string[]} unusable
 * @property {number} twins
 * @property {number} leftOver
 */

/**
 * @typedef {object} CarriedOn
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {string[]} added
 * @property {boolean} isJoined
 * @property {Told} onSongs
 * @property {string[]} unusable
 * @property {number} twins
 * @property {number} leftOver
 * @property {Disk} full
 */

/**
 * @typedef {object} SharedPart
 * @property {number} channel
 * @property {string} voice
 * @property {string} place
 */

/**
 * @typedef {object} SharedOut
 * @property {SharedPart[]} parts
 * @property {string[]} places
 * @property {Record<string, string>} names
 */

/**
 * @typedef {object} MutablePart
 * @property {string} part
 * @property {string} name
 * @property {string} others
 */

/**
 * @typedef {object} Adjustable
 * @property {MutablePart[]} parts
 * @property {string | null} assign
 */

/**
 * @typedef {object} Adjusted
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {string[]} songs
 * @property {string} how
 */

/**
 * @typedef {object} CopiedRegistration
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {boolean} hasChanged
 */

/**
 * @typedef {object} TakenIn
 * @property {string[]} disks
 * @property {string[]} skipped
 */

/**
 * @typedef {object} RecoveredFile
 * @property {string} file
 * @property {boolean} whole
 * @property {string | null} reason
 */

/**
 * @typedef {object} Recovered
 * @property {RecoveredFile[]} files
 */

/**
 * @typedef {object} Erased
 * @property {number} songs
 */

/**
 * @typedef {object} RecoveredToDisk
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {number} songs
 * @property {string[]} skipped
 */

/**
 * @typedef {object} Listening
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {string} listening
 * @property {number} seconds
 * @property {string} digest
 * @property {number} pace
 * @property {number} skipped
 */

/**
 * @typedef {object} Roll
 * @property {([number, number, number, number])[]} keys
 */

/**
 * @typedef {object} Recording
 * @property {string} name
 */

/**
 * @typedef {object} Survey
 * @property {string} emulator
 * @property {number} disks
 * @property {string} model
 * @property {string} titleFrom
 * @property {boolean} unique
 * @property {boolean} needsRelaying
 */

/**
 * @typedef {object} Relaid
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {string[]} shown
 */

/**
 * @typedef {object} Choice
 * @property {string} key
 * @property {string[]} names
 * @property {number} files
 * @property {boolean} isApart
 * @property {boolean} isNewer
 */

/**
 * @typedef {object} Collection
 * @property {Choice[]} choices
 */

/**
 * @typedef {object} PackedFolder
 * @property {string} name
 * @property {number} disks
 */

/**
 * @typedef {object} StickWork
 * @property {Choice[]} choices
 * @property {Record<string, string>} answers
 * @property {Action | null} write
 * @property {boolean} isWriting
 * @property {PackedFolder[]} folders
 */

/**
 * @typedef {object} Rehoused
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {number} number
 */

/**
 * @typedef {object} FloppySong
 * @property {number} number
 * @property {string} title
 * @property {boolean} damaged
 */

/**
 * @typedef {object} Floppy
 * @property {Sectors} sectors
 * @property {FloppySong[] | null} songs
 * @property {number} erased
 */

/**
 * @typedef {object} CopiedFloppy
 * @property {Sectors} sectors
 * @property {FloppySong[] | null} songs
 * @property {number} erased
 * @property {string} name
 * @property {string} label
 * @property {string} outcome
 */

/**
 * @typedef {object} Box
 * @property {CopiedFloppy[]} floppies
 */

/**
 * @typedef {object} ReadFloppy
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Disk | null} disk
 * @property {Outline} outline
 * @property {string[]} done
 * @property {string} outcome
 * @property {number} mended
 * @property {number} bad
 */

/**
 * @typedef {object} LookedAt
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {Floppy | null} floppy
 * @property {boolean} wasThere
 * @property {string} album
 * @property {string[]} losses
 */

/**
 * @typedef {object} Written
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {boolean} wasThere
 */

/**
 * @typedef {object} PackedDisk
 * @property {string} name
 * @property {string} shown
 * @property {string} album
 * @property {string[]} titles
 * @property {number[]} numbers
 */

/**
 * @typedef {object} SongChange
 * @property {string} deed
 * @property {string} disk
 * @property {number} number
 * @property {string} title
 */

/**
 * @typedef {object} Packed
 * @property {string[]} notes
 * @property {Coded[]} coded_notes
 * @property {string[]} grave
 * @property {string[]} gone
 * @property {SongChange[]} changes
 * @property {string[]} duplicates
 * @property {boolean} unique
 * @property {number} keptOff
 * @property {PackedDisk[]} disks
 * @property {number} already
 * @property {string} version
 * @property {boolean} isFolders
 * @property {string[]} unusable
 */

/**
 * @typedef {object} Section
 * @property {string | number} button
 * @property {Record<string, string | number>} buttons
 * @property {number} volume
 * @property {string | null} [voice_name]
 */

/**
 * @typedef {object} Flutes
 * @property {boolean} on
 * @property {number} ft16
 * @property {number} ft8
 * @property {number} ft5_1_3
 * @property {number} ft4
 * @property {number} ft2_2_3
 * @property {number} ft2
 * @property {number} ft1_3_5
 * @property {number} ft1
 */

/**
 * @typedef {object} Registration
 * @property {number} tempo
 * @property {Section} upper1
 * @property {Section} upper2
 * @property {Section} lower1
 * @property {Section} lower2
 * @property {Section} lead
 * @property {Section} pedal1
 * @property {Section} pedal2
 * @property {Section} rhythm
 * @property {Flutes} upper_flutes
 * @property {Flutes} lower_flutes
 */

/**
 * @typedef {object} Pattern
 * @property {string} name
 * @property {number} hits
 * @property {number} beats
 * @property {(string | number)[]} track
 * @property {string[][]} bar
 */

/**
 * @typedef {object} Settings
 * @property {string | null} model
 * @property {Registration[]} registrations
 * @property {Pattern[]} patterns
 */

/**
 * @typedef {object} Answers
 * @property {Added} add
 * @property {Added} add_to_new
 * @property {Added} add_waiting
 * @property {Adjusted} adjust
 * @property {Adjustable} adjustable
 * @property {Box} box
 * @property {Nothing} cancel
 * @property {CarriedOn} carry_on
 * @property {Nothing} choose
 * @property {Collection} collect
 * @property {Added} copy
 * @property {CopiedRegistration} copy_registration
 * @property {Changed} copy_to_change
 * @property {Changed} delete_disk
 * @property {OneDisk} disk
 * @property {Shelf} disks
 * @property {OneDisk} dismiss
 * @property {Drives} drives
 * @property {Erased} erased
 * @property {Command} floppy_command
 * @property {Models} forget
 * @property {Glimpse} glimpse
 * @property {Health} health
 * @property {Presence} here
 * @property {JobState} job
 * @property {Rehoused} join_halves
 * @property {Listening} listen
 * @property {Listing} listing
 * @property {LookedAt} look_at_floppy
 * @property {ModelsFound} models
 * @property {Moved} move
 * @property {Nothing} move_on
 * @property {Changed} name_album
 * @property {Changed} new
 * @property {Outline} outline
 * @property {Rehoused} part_halves
 * @property {SharedOut} parts
 * @property {Packed} plan
 * @property {Presence} quit
 * @property {ReadFloppy} read
 * @property {ReadFloppy} read_again
 * @property {Changed} rearrange
 * @property {Recording} record
 * @property {Recovered} recover
 * @property {RecoveredToDisk} recover_to_disk
 * @property {Relaid} relay
 * @property {Models} remember
 * @property {Changed} remove
 * @property {Changed} rename
 * @property {Changed} rename_disk
 * @property {Changed} repair
 * @property {Roll} roll
 * @property {Matches} search
 * @property {Settings} settings
 * @property {Setup} setup
 * @property {Presence} stay
 * @property {StickWork} stick
 * @property {Nothing} stop_listening
 * @property {Survey} survey
 * @property {TakenIn} take_in
 * @property {Undone} undo
 * @property {Nothing} upload
 * @property {Version} version
 * @property {Packed} write
 * @property {Written} write_floppy
 */

export {};
