# Change a threshold for one run with --set NAME=VALUE. To change more, copy this out: monitor packs copter -o mine.yaml
monitor: copter
description: ArduCopter multirotors and helicopters, from telemetry and DataFlash logs.
import: [pack_common]

step: {inputs: all, every: 1s}

constants:
  LOW_CHARGE: 15.0            # %
  LOW_CELL: 3.3               # V
  CELLS: 0                    # in series; 0 to estimate it from the voltage
  BATTERY_TIME: 2s            # so that a burst of throttle is no alarm
  LOW_SUPPLY: 4.6             # V
  VARIANCE_WARNING: 0.5
  VARIANCE_ERROR: 1.0
  SATELLITES_WARNING: 6
  SATELLITES_ERROR: 5
  HDOP_WARNING: 3.0
  HDOP_ERROR: 10.0
  VIBRATION_WARNING: 30.0     # m/s/s
  VIBRATION_ERROR: 60.0       # m/s/s
  VIBRATION_TIME: 10s         # over which it is averaged, since peaks are normal
  SETTLE_TIME: 1s             # how long a sensor must read badly
  REST_TIME: 10s              # how long it must read well to end an episode
  RADIO_WARNING_TIME: 500ms
  RADIO_ERROR_TIME: 5s
  TRACKING_WARNING: 5.0       # degrees
  TRACKING_ERROR: 10.0        # degrees
  TRACKING_TIME: 250ms
  RESPONSE_LAG: 250ms         # how far a healthy vehicle may trail its demand
  BALANCE_WARNING: 75.0       # microseconds
  BALANCE_ERROR: 150.0
  BALANCE_TIME: 10s
  LEAN_MARGIN: 10.0           # degrees
  UPSIDE_DOWN_TIME: 2s
  AIRBORNE_HEIGHT: 1.0        # m
  END_HEIGHT: 5.0             # m
  LONGEST_GAP: 5s

# Firmware renames fields, so a list gives alternatives: the first that the log defines is used.
inputs:
  armed:
    type: bool
    default: false
    mavlink: HEARTBEAT.base_mode & MAV_MODE_FLAG_SAFETY_ARMED != 0
    dataflash: EV.Id == 10 where Id in [10, 11]
  # Stands in for `armed` in a log that starts after arming.
  throttling:
    type: bool
    default: false
    dataflash:
      - CTUN.ThO > 0
      - CTUN.ThrOut > 0
  height:
    type: double
    unit: m
    mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0
    dataflash:
      - CTUN.Alt
      - CTUN.BarAlt
  roll:
    type: double
    unit: deg
    mavlink: degrees(ATTITUDE.roll)
    dataflash: ATT.Roll
  pitch:
    type: double
    unit: deg
    mavlink: degrees(ATTITUDE.pitch)
    dataflash: ATT.Pitch
  # Roll and pitch. Telemetry samples the demand too seldom to compare.
  demand:
    type: double[2]
    unit: deg
    dataflash: '[ATT.DesRoll, DesPitch]'
  lean_limit:
    type: double
    unit: deg
    default: 45.0
    mavlink: >-
      if param_id == "ANGLE_MAX" then PARAM_VALUE.param_value / 100.0 else param_value
      where param_id == "ANGLE_MAX" or param_id == "ATC_ANGLE_MAX"
    dataflash: if Name == "ANGLE_MAX" then PARM.Value / 100.0 else Value where Name == "ANGLE_MAX" or Name == "ATC_ANGLE_MAX"
  # In any mode but Acro, Sport, Flip and Throw.
  levelling:
    type: bool
    default: true
    mavlink: not (HEARTBEAT.custom_mode in [1, 13, 14, 18])
    dataflash: not (MODE.Mode in [1, 13, 14, 18])
  motors:
    type: double[4]
    unit: us
    mavlink: '[SERVO_OUTPUT_RAW.servo1_raw, servo2_raw, servo3_raw, servo4_raw] where port == 0'
    dataflash:
      - '[RCOU.C1, C2, C3, C4]'
      - '[RCOU.Ch1, Ch2, Ch3, Ch4]'
      - '[RCOU.Chan1, Chan2, Chan3, Chan4]'
      - '[MOT.Mot1, Mot2, Mot3, Mot4]'
  # Whether the first four outputs are all motors.
  multirotor:
    type: bool
    default: true
    mavlink: HEARTBEAT.type in [MAV_TYPE_QUADROTOR, MAV_TYPE_HEXAROTOR, MAV_TYPE_OCTOROTOR]
    dataflash: PARM.Name == "FRAME_CLASS" and 1 <= Value <= 4 where Name == "FRAME_CLASS" or Name == "H_COL_MAX"
  # A lower reading is USB power or a missing sensor. The CURR that has Vcc is in hundredths of a volt.
  volts:
    type: double
    unit: V
    mavlink: SYS_STATUS.voltage_battery / 1000.0 where 6000 < voltage_battery < 65535
    dataflash:
      - BAT.Volt where Volt > 6 and Inst == 0
      - BAT.Volt where Volt > 6 and Instance == 0
      - BAT.Volt where Volt > 6
      - CURR.Volt / 100.0 where Volt > 600 and Vcc >= 0
      - CURR.Volt where Volt > 6
  charge:
    type: double
    unit: "%"
    mavlink: SYS_STATUS.battery_remaining where battery_remaining >= 0 and 6000 < voltage_battery < 65535
    dataflash:
      - BAT.RemPct where Volt > 6 and Inst == 0
      - BAT.RemPct where Volt > 6 and Instance == 0
  supply:
    type: double
    unit: V
    mavlink: POWER_STATUS.Vcc / 1000.0 where Vcc > 1000
    dataflash:
      - POWR.Vcc where Vcc > 1
      - CURR.Vcc / 1000.0 where Vcc > 1000
  has_fix:
    type: bool
    mavlink: GPS_RAW_INT.fix_type >= GPS_FIX_TYPE_3D_FIX
    dataflash:
      - GPS.Status >= 3 where I == 0
      - GPS.Status >= 3
  satellites:
    type: uint8
    mavlink: GPS_RAW_INT.satellites_visible where satellites_visible != 255
    dataflash:
      - GPS.NSats where I == 0
      - GPS.NSats
  hdop:
    type: double
    default: 0.0
    mavlink: GPS_RAW_INT.eph / 100.0 where eph != 65535
    dataflash:
      - GPS.HDop where I == 0
      - GPS.HDop
  # The oldest firmware has none, and its rules then say no-data.
  has_estimator:
    type: bool
    mavlink: EKF_STATUS_REPORT.flags >= 0
    dataflash: true where contains(PARM.Name, "EKF_")
  # Which of the three below is flown. Telemetry reports only that one, and is read into the first.
  estimator:
    type: int32
    default: 1
    mavlink: 3 where EKF_STATUS_REPORT.flags >= 0
    dataflash: PARM.Value where Name == "AHRS_EKF_TYPE"
  # Variances of velocity, position, height and compass.
  ekf3:
    type: double[4]
    default: "[0, 0, 0, 0]"
    mavlink: '[EKF_STATUS_REPORT.velocity_variance, pos_horiz_variance, pos_vert_variance, compass_variance]'
    dataflash:
      - '[XKF4.SV, SP, SH, SM] where C == 0'
      - '[XKF4.SV, SP, SH, SM]'
  ekf2:
    type: double[4]
    default: "[0, 0, 0, 0]"
    dataflash:
      - '[NKF4.SV, SP, SH, SM] where C == 0'
      - '[NKF4.SV, SP, SH, SM]'
  ekf1:
    type: double[4]
    default: "[0, 0, 0, 0]"
    dataflash: '[EKF4.SV, SP, SH, max(SMX, max(SMY, SMZ))]'
  vibration:
    type: double
    unit: m/s/s
    mavlink: max(VIBRATION.vibration_x, max(vibration_y, vibration_z))
    dataflash:
      - max(VIBE.VibeX, max(VibeY, VibeZ)) where IMU == 0
      - max(VIBE.VibeX, max(VibeY, VibeZ))
  # An onboard log notes only the changes, so these two count by their arrival.
  radio_bad:
    type: bool
    mavlink: >-
      true where SYS_STATUS.onboard_control_sensors_enabled & ~onboard_control_sensors_health &
      MAV_SYS_STATUS_SENSOR_RC_RECEIVER != 0
    dataflash: true where ERR.Subsys == 5 and ECode != 0
  radio_good:
    type: bool
    mavlink: true where SYS_STATUS.onboard_control_sensors_health & MAV_SYS_STATUS_SENSOR_RC_RECEIVER != 0
    dataflash: true where ERR.Subsys == 5 and ECode == 0
  # With this off, an onboard log does not note a loss.
  radio_failsafe_on:
    type: bool
    default: false
    dataflash: PARM.Value != 0 where Name == "FS_THR_ENABLE"
  in_failsafe:
    type: bool
    default: false
    mavlink: HEARTBEAT.system_status in [MAV_STATE_CRITICAL, MAV_STATE_EMERGENCY]
  # The rest are the vehicle's own alarms. Only their arrival matters.
  battery_alarm:
    type: bool
    mavlink: >-
      true where (contains(STATUSTEXT.text, "Low Battery") or contains(text, " is low ") or contains(text,
      " is critical ")) and not contains(text, "Arm:")
    dataflash: true where ERR.Subsys == 6 and ECode != 0
  glitch_alarm:
    type: bool
    mavlink: true where contains(STATUSTEXT.text, "GPS Glitch") and not contains(text, "cleared")
    dataflash: true where ERR.Subsys == 11 and ECode == 2
  crash_alarm:
    type: bool
    mavlink: true where contains(STATUSTEXT.text, "Crash:") or contains(text, "Crash detected")
    dataflash: true where ERR.Subsys == 12 and ECode != 0
  other_alarm:
    type: bool
    mavlink: >-
      true where (contains(STATUSTEXT.text, "ailsafe") or contains(text, "ence breach") or contains(text, "Fence Breach")
      or contains(text, "EKF variance") or contains(text, "Thrust Loss")) and not contains(text, "Arm:") and not
      contains(text, "leared") and not contains(text, " off") and not contains(text, " Off")
    # The failsafes of radio, GPS, ground station, fence, estimator, ADS-B, terrain, vibration and dead reckoning.
    dataflash: true where ERR.Subsys in [5, 7, 8, 9, 17, 20, 23, 29, 31] and ECode != 0
  # ArduPilot's LogErrorSubsystem, armed or not. Left out are the radio, battery, ground station, fence, GPS glitch and crash,
  # which other rules report, and a change of estimator.
  error_subsystem:
    type: uint8
    dataflash: ERR.Subsys where ECode != 0 and not (Subsys in [2, 5, 6, 8, 9, 11, 12, 24])

streams:
  # A log that never says whether the vehicle is armed is checked while the throttle is open, or else from 5 s on.
  active: if seen(armed) then armed else if seen(throttling) then throttling else time > 5s
  airborne: active and abs(height) > AIRBORNE_HEIGHT
  cell:
    unit: V
    is: cell_voltage(volts, CELLS)
  shaking:
    unit: m/s/s
    is: smoothed(vibration, VIBRATION_TIME)
  # A vehicle that never had a fix is working without GPS.
  needs_gps: active and once(has_fix)
  radio_is_reported: active and (radio_failsafe_on or seen(radio_good) or seen(radio_bad))
  radio_is_lost: not fresh(radio_good) since fresh(radio_bad)
  # The defaults of the variances are no readings.
  estimating: active and has_estimator and (seen(ekf1) or seen(ekf2) or seen(ekf3))
  # Where the chosen estimator is not in the log, the newest that is stands in.
  variance: >-
    max((if estimator == 1 and seen(ekf1) then ekf1 else if estimator == 2 and seen(ekf2) then ekf2
    else if seen(ekf3) then ekf3 else if seen(ekf2) then ekf2 else ekf1)[i] for i in 0..4)
  # Silence means nothing in a log that has not been giving the attitude.
  streaming: active and time_since(step == 0 or not active) > age(roll)
  tilt:
    unit: deg
    is: tilt_from(roll, pitch)
  off_demand:
    unit: deg
    is: max(tracking_error(roll, demand[0], RESPONSE_LAG), tracking_error(pitch, demand[1], RESPONSE_LAG))
  lifting: airborne and multirotor and all(motors[i] > 1000 for i in 0..4)
  imbalance:
    unit: us
    is: restart(spread(motors, BALANCE_TIME), not lifting)

triggers:
  battery_low:
    id: BAT-1
    text: >-
      The battery had little charge left while armed. Source: dronekit-la's battery analyzer.
    when: held(active and charge < LOW_CHARGE and once(charge > 0), BATTERY_TIME)
    args: [charge]
    severity: warning
  cell_voltage_low:
    id: BAT-2
    text: >-
      The battery's cells sagged to a critical voltage. Source: PX4's flight-review-rs, battery_brownout.
    when: active and persists(active and cell < LOW_CELL, BATTERY_TIME, REST_TIME)
    args: [cell, volts]
    severity: error
  battery_failsafe:
    id: BAT-3
    text: >-
      The vehicle reported a low battery. Source: the vehicle's own setting.
    when: active and fresh(battery_alarm)
    args: [volts]
    severity: error
  supply_low:
    id: PWR-1
    text: >-
      The flight controller's 5 V supply was low. Source: ArduPilot's LogAnalyzer, TestVCC.
    when: held(active and supply < LOW_SUPPLY, SETTLE_TIME)
    args: [supply]
    severity: warning
  estimator_doubtful:
    id: EST-1
    text: >-
      A sensor disagreed with the estimator. Source: dronekit-la's EKF analyzers.
    when: estimating and persists(estimating and variance > VARIANCE_WARNING, SETTLE_TIME, REST_TIME)
    args: [variance]
    severity: warning
  estimator_failing:
    id: EST-2
    text: >-
      A sensor disagreed with the estimator by enough to be rejected. Source: dronekit-la's EKF analyzers.
    when: estimating and persists(estimating and variance > VARIANCE_ERROR, SETTLE_TIME, REST_TIME)
    args: [variance]
    severity: error
  gps_weak:
    id: GPS-1
    text: >-
      GPS had few satellites, or badly placed ones. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (satellites < SATELLITES_WARNING or hdop > HDOP_WARNING), SETTLE_TIME)
    args: [satellites, hdop]
    severity: warning
  gps_lost:
    id: GPS-2
    text: >-
      GPS lost its fix, or had too poor a one to use. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (not has_fix or satellites < SATELLITES_ERROR or hdop > HDOP_ERROR), SETTLE_TIME)
    args: [satellites, hdop]
    severity: error
  gps_absent:
    id: GPS-3
    text: >-
      The vehicle was armed before GPS had ever had a fix. Source: this pack's own choice.
    when: held(active and not once(has_fix), 10s)
    args: [satellites]
    severity: info
  gps_glitch:
    id: GPS-4
    text: >-
      The vehicle reported a GPS glitch. Source: ArduCopter's own check.
    when: active and fresh(glitch_alarm)
    severity: error
  vibration_high:
    id: VIB-1
    text: >-
      Vibration was high enough that it may disturb the estimator. Source: ArduPilot's manual, Measuring Vibration.
    when: active and persists(active and shaking > VIBRATION_WARNING, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: warning
  vibration_severe:
    id: VIB-2
    text: >-
      Vibration was high enough that it is likely to disturb the estimator. Source: ArduPilot's manual, Measuring Vibration.
    when: active and persists(active and shaking > VIBRATION_ERROR, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: error
  radio_dropout:
    id: RC-1
    text: >-
      Radio control was lost. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_reported and radio_is_lost, RADIO_WARNING_TIME)
    severity: warning
  radio_lost:
    id: RC-2
    text: >-
      Radio control was lost for long. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_reported and radio_is_lost, RADIO_ERROR_TIME)
    severity: error
  attitude_lagging:
    id: ATT-1
    text: >-
      The attitude strayed from its demand. Source: dronekit-la's attitude control analyzer.
    when: held(airborne and levelling and off_demand > TRACKING_WARNING, TRACKING_TIME)
    args: [off_demand]
    severity: warning
  attitude_lost:
    id: ATT-2
    text: >-
      The attitude strayed far from its demand. Source: dronekit-la's attitude control analyzer.
    when: held(airborne and levelling and off_demand > TRACKING_ERROR, TRACKING_TIME)
    args: [off_demand]
    severity: error
  lean_excessive:
    id: ATT-3
    text: >-
      The vehicle leaned beyond its own limit. Source: ArduPilot's LogAnalyzer, TestPitchRollCoupling.
    when: active and persists(airborne and levelling and max(abs(roll), abs(pitch)) > lean_limit + LEAN_MARGIN, TRACKING_TIME, 2s)
    args: [tilt, lean_limit]
    severity: error
  upside_down:
    id: ATT-4
    text: >-
      A multirotor stayed upside down while armed, in any mode. Source: ArduCopter's CRASH_CHECK_TRIGGER_SEC.
    when: held(active and multirotor and tilt > 90, UPSIDE_DOWN_TIME)
    args: [tilt]
    severity: critical
  motors_uneven:
    id: MOT-1
    text: >-
      One motor worked harder than another for long, as with a twisted arm or a load off centre. Source: ArduPilot's
      LogAnalyzer, TestMotorBalance.
    when: lifting and persists(lifting and imbalance > BALANCE_WARNING, BALANCE_TIME, REST_TIME)
    args: [imbalance]
    severity: warning
  motors_unbalanced:
    id: MOT-2
    text: >-
      One motor worked much harder than another for long. Source: ArduPilot's LogAnalyzer, TestMotorBalance.
    when: lifting and persists(lifting and imbalance > BALANCE_ERROR, BALANCE_TIME, REST_TIME)
    args: [imbalance]
    severity: error
  failsafe:
    id: SYS-1
    text: >-
      The vehicle reported a failsafe or a breach of its fence. Source: the vehicle's own setting.
    when: active and (in_failsafe or fresh(other_alarm))
    severity: error
  vehicle_error:
    id: SYS-2
    text: >-
      The vehicle logged an error in one of its subsystems. Source: ArduPilot's own checks.
    when: fresh(error_subsystem)
    args: [error_subsystem]
    severity: warning
  crash:
    id: SYS-3
    text: >-
      The vehicle reported a crash. Source: ArduPilot's own crash check.
    when: fresh(crash_alarm)
    severity: critical
  data_gap:
    id: LOG-1
    text: >-
      Nothing was heard from an armed vehicle, so the other rules were blind. Source: this pack's own choice.
    when: streaming and min(age(roll), age(armed)) > LONGEST_GAP
    severity: warning
  ends_in_air:
    id: LOG-2
    text: >-
      The log ends with the vehicle armed and in the air, as after a loss of power. Source: dronekit-la's truncated log
      analyzer.
    when: at_end and active and height > END_HEIGHT
    args: [height]
    severity: error

examples:
  everything_at_its_limit:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 15, supply: 4.6, has_fix: true, satellites: 6, hdop: 3,
        vibration: 30, in_failsafe: false, radio_good: true, has_estimator: true, estimator: 3,
        ekf3: "[0.5, 0.5, 0.5, 0.5]", roll: 55, pitch: 0, demand: "[50, 0]", motors: "[1500, 1575, 1500, 1500]",
        height: 20}
      - {time: 4s, armed: true, volts: 9.91}
      - {time: 8s, armed: true}
      - {time: 12s, armed: true, height: 5}
    clear: [battery_low, cell_voltage_low, battery_failsafe, supply_low, estimator_doubtful, estimator_failing, gps_weak,
      gps_lost, gps_absent, gps_glitch, vibration_high, vibration_severe, radio_dropout, radio_lost, attitude_lagging,
      attitude_lost, lean_excessive, upside_down, motors_uneven, motors_unbalanced, failsafe, vehicle_error, crash,
      data_gap, ends_in_air]
  battery_runs_down:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 90, supply: 5}
      - {time: 1s, volts: 9.8, charge: 14, supply: 4.5}
      - {time: 4s, battery_alarm: true}
    fires: {battery_low: [3s], cell_voltage_low: [3s], supply_low: [2s], battery_failsafe: [4s]}
  a_flat_battery_on_the_bench_is_no_alarm:
    records:
      - {time: 0s, armed: false, volts: 9, charge: 5, supply: 4.4}
      - {time: 4s, battery_alarm: true}
    clear: [battery_low, cell_voltage_low, supply_low, battery_failsafe]
  shaken_until_the_estimator_fails:
    records:
      - {time: 0s, armed: true, vibration: 61, has_estimator: true, estimator: 2, ekf2: "[0, 0, 1.1, 0]"}
      - {time: 6s, armed: true}
    fires: {vibration_high: [5s], vibration_severe: [5s], estimator_doubtful: [1s], estimator_failing: [1s]}
  gps_comes_late_and_fades:
    records:
      - {time: 0s, armed: true, has_fix: false, satellites: 0}
      - {time: 11s, has_fix: true, satellites: 5}
      - {time: 13s, has_fix: false, glitch_alarm: true}
      - {time: 15s, satellites: 0}
    fires: {gps_absent: [10s], gps_weak: [12s], gps_lost: [14s], gps_glitch: [13s]}
  radio_is_lost:
    records:
      - {time: 0s, armed: true, radio_good: true}
      - {time: 1s, radio_bad: true, in_failsafe: true}
      - {time: 7s, armed: true}
    fires: {radio_dropout: [2s], radio_lost: [6s], failsafe: [1s]}
  a_motor_weakens:
    records:
      - {time: 0s, armed: true, height: 10, motors: "[1500, 1700, 1500, 1500]"}
      - {time: 11s, height: 0}
    fires: {motors_uneven: [10s], motors_unbalanced: [10s]}
  it_flips_and_crashes:
    records:
      - {time: 0s, armed: true, height: 10, roll: 120, pitch: 0, demand: "[0, 0]"}
      - {time: 2s, height: 0, crash_alarm: true, error_subsystem: 25}
    fires: {attitude_lagging: [1s], attitude_lost: [1s], lean_excessive: [1s], upside_down: [2s], crash: [2s], vehicle_error: [2s]}
  the_log_falters_and_ends_in_the_air:
    records:
      - {time: 0s, armed: true}
      - {time: 1s, roll: 0, height: 30}
      - {time: 8s, armed: true}
    fires: {data_gap: [7s], ends_in_air: [8s]}
