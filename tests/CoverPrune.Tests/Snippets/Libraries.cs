  using ErrorOr;
  using Microsoft.AspNetCore.Identity;
  using Microsoft.Extensions.Logging;
  using Ard = Ardalis.Result;
  using Fluent = FluentResults;
  using Func = CSharpFunctionalExtensions;
  using Lang = LanguageExt;
  using Validation = FluentValidation.Results;
  using static Ardalis.Result.IResultExtensions;
  using static CSharpFunctionalExtensions.ResultExtensions;

  public class Libraries
  {
      [Run] public static int Starts() => 1;

      public static Fluent.Result<string> WithFluentResults(Fluent.Result<int> a, Fluent.Result b, Fluent.Result<int> c, Fluent.Result<int> d, Fluent.Result<int> e)
      {
*         if (a.IsFailed)
-             return Fluent.Result.Fail(a.Errors);
*         if (b.IsFailed)
-             return b;
*         if (c.IsFailed)
-             return c.ToResult<string>();
!         if (d.IsFailed)
!             return d.Errors[0].Message;
!         if (e.IsFailed)
!             return Fluent.Result.Fail("Another.");
!         return "fine";
      }

      public static Func.Result<string> WithFunctionalExtensions(Func.Result<int> a, Func.Result b, Func.Result<int> c)
      {
*         if (a.IsFailure)
-             return a.ConvertFailure<string>();
*         if (b.IsFailure)
-             return Func.Result.Failure<string>(b.Error);
!         if (c.IsFailure)
!             return c.Error;
!         return "fine";
      }

      public static Func.Result<int, string> WithATypedError(Func.Result<long, string> a, Func.Result<long, int> b, Func.Result<long, string> c)
      {
*         if (a.IsFailure)
-             return a.Error;
!         if (b.IsFailure)
!             return b.Error;
*         if (c.IsFailure)
-             return Func.Result.Failure<int, string>(c.Error);
!         return 1;
      }

      public static ErrorOr<string> WithErrorOr(ErrorOr<int> a, ErrorOr<int> b, ErrorOr<int> c, ErrorOr<int> d)
      {
*         if (a.IsError)
-             return a.Errors;
*         if (b.IsError)
-             return b.FirstError;
!         if (c.Errors.Count > 0 && c.Errors != null)
!             return c.Errors;
!         if (d.IsError)
!             return Error.NotFound(description: d.FirstError.Description);
!         return "fine";
      }

      public static Ard.Result<int> WithArdalis(Ard.Result<int> a, Ard.Result<int> b, Ard.Result<int> c)
      {
*         if (!a.IsSuccess)
-             return a;
!         if (b.IsError())
!             return b;
!         if (!c.IsSuccess)
!             return Ard.Result<int>.Error(c.Errors.First());
!         return 1;
      }

      public static Lang.Fin<string> WithLanguageExt(Lang.Fin<string> a, Lang.Fin<int> b, Lang.Fin<int> c, Lang.Either<string, int> d)
      {
*         if (!a.IsSucc)
-             return a;
*         if (b.IsFail)
-             return Lang.Fin<string>.Fail((Lang.Common.Error)b);
*         if (c.IsFail)
-             return (Lang.Common.Error)c;
!         if (d.IsLeft)
!             return Lang.Fin<string>.Fail((string)d);
!         return "fine";
      }

      public static DotNext.Result<string> WithDotNext(DotNext.Result<int> a, DotNext.Result<int> b)
      {
*         if (!a.IsSuccessful)
-             return new DotNext.Result<string>(a.Error);
*         if (b.Error is not null)
-             return DotNext.Result.FromException<string>(b.Error);
!         return "fine";
      }

      public static IdentityResult WithIdentity(IdentityResult a, IdentityResult b)
      {
*         if (!a.Succeeded)
-             return a;
*         if (!b.Succeeded)
-             return IdentityResult.Failed([.. b.Errors]);
!         return IdentityResult.Success;
      }

      public static Validation.ValidationResult WithFluentValidation(Validation.ValidationResult a, Validation.ValidationResult b)
      {
*         if (!a.IsValid)
-             return a;
*         if (!b.IsValid)
-             return new Validation.ValidationResult(b.Errors);
!         return new();
      }

      public static void Logs(ILogger log, Serilog.ILogger seri, NLog.Logger nlog, log4net.ILog net, int kind)
      {
*         if (kind == 1)
-         {
-             log.LogError(new EventId(1), "Kind {Kind}", kind);
-             log?.LogWarning("Maybe");
-             Messages.Refused(log, kind);
-             log.Gave(kind);
-             seri.ForContext<Libraries>().Error("Kind {Kind}", kind);
-             Serilog.Log.Warning("Static");
-             nlog.Error("Kind {0}", kind);
-             net.ErrorFormat("Kind {0}", kind);
-             throw new InvalidOperationException();
          }
!         if (kind == 2)
!         {
!             log.BeginScope("Scope");
!             throw new InvalidOperationException();
          }
!         if (kind == 3)
!         {
!             Serilog.Log.CloseAndFlush();
!             throw new InvalidOperationException();
          }
      }
  }

  public static class Messages
  {
      [LoggerMessage(Level = LogLevel.Error, Message = "Refused {Kind}")]
      public static void Refused(ILogger log, int kind) => log.Log(LogLevel.Error, "Refused {Kind}", kind);
  }

  public static class Defined
  {
      private static readonly Action<ILogger, int, Exception> Message = LoggerMessage.Define<int>(LogLevel.Error, 1, "Gave {Kind}");

      public static void Gave(this ILogger log, int kind) => Message(log, kind, null);

      public static void Counted(this ILogger log) => log.LogError("Number {Count}", World.Work());

      public static void Counts(ILogger log)
!     {
!         log.Counted();
!         throw new InvalidOperationException();
      }

      public static CSharpFunctionalExtensions.Result Deconstructs(CSharpFunctionalExtensions.Result<int> step)
      {
          var (isSuccess, isFailure, _, error) = step;
*         if (isFailure)
-             return CSharpFunctionalExtensions.Result.Failure(error);
!         if (isSuccess)
!             return CSharpFunctionalExtensions.Result.Failure(error);
!         return default;
      }
  }

  public static class GuardedLogging
  {
      public static void Before(ILogger log, NLog.Logger nlog, Feature feature, int kind)
      {
*         if (kind == 1)
-         {
-             if (log.IsEnabled(LogLevel.Error))
-                 log.LogError("Kind {Kind}", kind);
-             if (nlog.IsErrorEnabled)
-             {
-                 nlog.Error("Kind {0}", kind);
-             }
-             throw new IOException();
          }
          if (kind == 2)
          {
!             if (log.IsEnabled(LogLevel.Error))
!                 log.LogError("Number {Count}", World.Work());
-             throw new IOException();
          }
          if (kind == 3)
          {
!             if (feature.IsEnabled)
!                 log.LogError("Kind {Kind}", kind);
-             throw new IOException();
          }
      }

      public static void OfPackages(NLog.Logger nlog, int kind)
      {
*         if (kind == 1)
-             throw new FluentValidation.ValidationException($"Kind {kind} in {nlog.Name}");
      }

      public record Feature(bool IsEnabled);
  }

  public static class PackageExtensions
  {
      extension(NLog.Logger nlog) { public int Serial => World.Work(); }

      extension(ILogger log)
      {
          public void Failed(int kind) => log.LogError("Kind {Kind}", kind);
          public void Numbered() => log.LogError("Number {Count}", World.Work());
      }

      public static void Throw(NLog.Logger nlog, ILogger log, int kind)
      {
          if (kind == 1)
!             throw new FluentValidation.ValidationException($"Number {nlog.Serial}");
*         if (kind == 2)
-         {
-             log.Failed(kind);
-             throw new IOException();
          }
          if (kind == 3)
          {
!             log.Numbered();
!             throw new IOException();
          }
      }
  }
